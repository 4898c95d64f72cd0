import type { Choice } from '@longcheck/protocol/tree';
import type { Rng } from '../random.ts';
import { text, type ListNode } from '../tree/node.ts';
import type { Proposal, TreePlace, TreePlaces } from '../tree/places.ts';
import { spell } from '../tree/texts.ts';
import { MAX_PLACES_TRIED } from '../tuning/solving.ts';
import type { Codec } from './codec.ts';

/** A generated object, which is a list of entries whose first text is the key. */
export const OBJECT: Codec = {
  name: 'object',
  addKey(rng, places, key) {
    const entry: Choice = { kind: 'hole', hint: key };
    return [
      ...renamedKeys(rng, places, key),
      ...addedEntries(rng, places, entry),
      ...newObjects(rng, places, entry),
    ];
  },
};

function renamedKeys(rng: Rng, { texts }: TreePlaces, key: string): Proposal[] {
  const keys = texts.filter((place) => place.position === 0 && place.parent?.parent?.node.kind === 'list');
  return rng
    .sample(keys.length > 0 ? keys : texts, 4)
    .map((place) => [[place, text(spell(place.node, key))]]);
}

function addedEntries(rng: Rng, { sequences }: TreePlaces, entry: Choice): Proposal[] {
  const lists = sequences.filter((place): place is TreePlace<ListNode> => place.node.kind === 'list');
  return rng
    .sample(lists, 6)
    .map((place) => [[place, { kind: 'list', children: [entry, ...place.node.children] }]]);
}

/** The object may not be there yet, so each alternative of a few values is tried. */
function newObjects(rng: Rng, { alternatives }: TreePlaces, entry: Choice): Proposal[] {
  return rng.sample(alternatives, 3).flatMap((place) => {
    const count = place.node.kind === 'branch' ? Math.min(place.node.shape.count, MAX_PLACES_TRIED) : 0;
    return Array.from({ length: count }, (_, index): Proposal => [
      [place, { kind: 'branch', index, children: [entry] }],
    ]);
  });
}

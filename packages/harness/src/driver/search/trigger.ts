// Where no code is to blame, as in a package without probes, the input may still show that two symptoms are one
// bug: any text that starts with a byte-order mark fails, and what follows the mark only picks the error.

import type { Rng } from '@longcheck/engine/random';
import { hashOf } from '@longcheck/engine/tree/hash';
import { itemsOf, withItems } from '@longcheck/engine/tree/node';
import type { Item, SequenceNode } from '@longcheck/engine/tree/node';
import { Places, replaceAll } from '@longcheck/engine/tree/places';
import type { Edit, Place } from '@longcheck/engine/tree/places';
import { HOLE } from '@longcheck/protocol/tree';
import type { Choice } from '@longcheck/protocol/tree';
import type { Sighting } from '../sighting.ts';
import type { Task } from '../task.ts';
import type { Experiments, IsOutOfTime } from './experiments.ts';

const MAX_ITEMS = 32;
const DRAWS = 16;

/** An item of a sequence that holds no other sequence. */
interface Slot {
  readonly place: Place<SequenceNode>;
  readonly at: number;
}

function slotsOf({ sequences }: Places): Slot[] {
  const innermost = sequences.filter(({ node }) => new Places(node).sequences.length === 1);
  return innermost.flatMap((place) => itemsOf(place.node).map((_, at) => ({ place, at })));
}

function editsOf(slots: readonly Slot[], replacement: (node: SequenceNode) => Item[]): Edit[] {
  return [...new Set(slots.map(({ place }) => place))].map((place) => {
    const items = itemsOf(place.node).flatMap((item, at) =>
      slots.some((slot) => slot.place === place && slot.at === at) ? replacement(place.node) : [item],
    );
    return [place, withItems(place.node, items)];
  });
}

/** A digest of the input without the items that only decide how it fails. Undefined unless its values matter. */
export function* findTrigger(
  experiments: Experiments,
  rng: Rng,
  { input, symptom }: Sighting,
  isOutOfTime: IsOutOfTime,
): Task<number | undefined> {
  const slots = slotsOf(new Places(input.root));
  if (slots.length === 0 || slots.length > MAX_ITEMS) {
    return undefined;
  }
  const without = (removed: readonly Slot[]): Choice =>
    replaceAll(
      input.root,
      editsOf(removed, () => []),
    );
  const anyItem = (node: SequenceNode): Item[] => [
    node.kind === 'text' ? node.shape.alphabet.at(rng.below(node.shape.alphabet.size)) : HOLE,
  ];

  function* outcomeOf(draft: Choice): Task<'passes' | 'fails-alike' | 'fails-otherwise' | undefined> {
    const run = isOutOfTime() ? undefined : yield* experiments.runDraft(rng, draft, input.seed);
    if (run?.sighting === undefined) {
      return run?.status === 'passed' ? 'passes' : undefined;
    }
    return run.sighting.symptom.signature === symptom.signature ? 'fails-alike' : 'fails-otherwise';
  }

  function* isUsual(wanted: 'passes' | 'fails-otherwise', redrawn: readonly Slot[]): Task<boolean> {
    let count = 0;
    for (let draw = 0; draw < DRAWS; draw++) {
      count += Number((yield* outcomeOf(replaceAll(input.root, editsOf(redrawn, anyItem)))) === wanted);
    }
    return count > DRAWS * 0.75;
  }

  const removed: Slot[] = [];
  for (const slot of slots.toReversed()) {
    if ((yield* outcomeOf(without([...removed, slot])))?.startsWith('fails') === true) {
      removed.push(slot);
    }
  }
  const kept = slots.filter((slot) => !removed.includes(slot));
  const isTrigger =
    kept.length > 0 &&
    (yield* isUsual('passes', kept)) &&
    (removed.length === 0 || (yield* isUsual('fails-otherwise', removed)));
  return isTrigger && !isOutOfTime() ? hashOf(without(removed)) : undefined;
}

import { HOLE, type Choice } from '@longcheck/protocol/tree';
import { drawUnit } from '../mutators/items.ts';
import type { Rng } from '../random.ts';
import { isSequence, itemsOf, pick, spliced, withItems, type Node, type SequenceNode } from '../tree/node.ts';
import { stepFrom, withValue } from '../tree/numbers.ts';
import { replace, type TreePlaces } from '../tree/places.ts';

/** Of each kind, for one node. */
const MAX_STEPS = 8;

function some(rng: Rng, count: number): number[] {
  return count <= MAX_STEPS
    ? Array.from({ length: count }, (_, index) => index)
    : Array.from({ length: MAX_STEPS }, () => rng.below(count));
}

function sequenceSteps(rng: Rng, node: SequenceNode): Choice[] {
  const items = itemsOf(node);
  const shorter = items.length > node.shape.minLength ? some(rng, items.length) : [];
  const changed = some(rng, items.length).flatMap((at) => {
    if (node.kind !== 'text') {
      return [];
    }
    const { alphabet } = node.shape;
    const next = (alphabet.indexOf(node.units[at] as string) + 1) % alphabet.size;
    return [spliced(items, at, 1, [alphabet.at(next)])];
  });
  return [...shorter.map((at) => spliced(items, at, 1)), ...changed].map((step) => withItems(node, step));
}

function stepsOf(rng: Rng, node: Node): Choice[] {
  switch (node.kind) {
    case 'integer':
    case 'bigint':
    case 'float':
      return [-1, 1].flatMap((step) => withValue(node, stepFrom(node, node.value, step)) ?? []);
    case 'pick':
      return some(rng, node.shape.values.length).flatMap((index) =>
        index === node.index ? [] : pick(index),
      );
    case 'branch':
      return some(rng, node.shape.count).flatMap((index): Choice[] =>
        index === node.index ? [] : [{ kind: 'branch', index, children: [HOLE] }],
      );
    case 'text':
    case 'list':
    case 'draws':
      return sequenceSteps(rng, node);
    case 'group':
    case 'hole':
      return [];
  }
}

/** Up to `count` drafts that are one smallest step from the tree. */
export function nearestNeighbours(rng: Rng, places: TreePlaces, count: number): Choice[] {
  const edits = rng
    .sample(places.all, count)
    .flatMap((place) => stepsOf(rng, place.node).map((step) => ({ place, step })));
  return rng.sample(edits, count).map(({ place, step }) => replace(place, step));
}

/** The tree with one part drawn afresh, or one item added. */
export function anyNeighbour(rng: Rng, places: TreePlaces): Choice {
  const place = rng.pick(places.all);
  if (place === undefined || !isSequence(place.node) || rng.chance(0.2)) {
    return place === undefined ? HOLE : replace(place, HOLE);
  }
  const { node } = place;
  const items = itemsOf(node);
  const item = node.kind === 'text' ? drawUnit(rng, node.shape.alphabet) : HOLE;
  return replace(place, withItems(node, spliced(items, rng.below(items.length + 1), rng.below(2), [item])));
}

// Where no code is to blame, as in a package without probes, the input may still show that two symptoms are one
// bug: any text that starts with a byte-order mark fails, and what follows the mark only picks the error.

import { Rng } from '@longcheck/engine/random';
import { hashOf } from '@longcheck/engine/tree/hash';
import { itemsOf, withItems, type Item, type SequenceNode } from '@longcheck/engine/tree/node';
import { TreePlaces, replaceAll, type Edit, type TreePlace } from '@longcheck/engine/tree/places';
import { HOLE } from '@longcheck/protocol/tree';
import type { FailingRun } from '../failing-run.ts';
import type { Task } from '../task.ts';
import type { Experiments, IsOutOfTime } from './experiments.ts';
import type { ObservedRun } from './observed-runs.ts';

const MAX_ITEMS = 32;
const DRAWS = 16;
const USUAL_DRAWS = 12;

/** An item of a sequence that holds no other sequence. */
interface Slot {
  readonly place: TreePlace<SequenceNode>;
  readonly at: number;
}

function slotsOf({ sequences }: TreePlaces): Slot[] {
  const innermost = sequences.filter(({ node }) => new TreePlaces(node).sequences.length === 1);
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

/**
 * A digest of the input without the items that only decide how it fails. Undefined unless the values that are
 * left matter, and `hasOwnCode` is false of their run: code that explains it says more than the input can.
 */
export function* findTrigger(
  experiments: Experiments,
  failingRun: FailingRun,
  hasOwnCode: (failingRun: FailingRun) => boolean,
  isOutOfTime: IsOutOfTime,
): Task<number | undefined> {
  const { root, seed } = failingRun.input;
  const rng = new Rng(hashOf(root));
  let kept = slotsOf(new TreePlaces(root));
  if (kept.length > MAX_ITEMS) {
    return undefined;
  }
  const anyItem = (node: SequenceNode): Item[] => [
    node.kind === 'text' ? node.shape.alphabet.at(rng.below(node.shape.alphabet.size)) : HOLE,
  ];

  function* run(edits: readonly Edit[]): Task<ObservedRun | undefined> {
    return isOutOfTime() ? undefined : yield* experiments.runDraft(rng, replaceAll(root, edits), seed);
  }

  function* isUsual(status: ObservedRun['status'], redrawn: readonly Slot[]): Task<boolean> {
    let count = 0;
    for (let draw = 0; draw < DRAWS; draw++) {
      count += Number((yield* run(editsOf(redrawn, anyItem)))?.status === status);
    }
    return count >= USUAL_DRAWS;
  }

  const removed: Slot[] = [];
  let core = failingRun;
  for (let before = -1; before < removed.length;) {
    before = removed.length;
    for (const slot of kept.toReversed()) {
      const failing = (yield* run(editsOf([...removed, slot], () => [])))?.failingRun;
      if (failing !== undefined) {
        removed.push(slot);
        kept = kept.filter((other) => other !== slot);
        core = failing;
      }
    }
  }
  const isTrigger =
    kept.length > 0 &&
    !hasOwnCode(core) &&
    (yield* isUsual('passed', kept)) &&
    (removed.length === 0 || (yield* isUsual('failed', removed)));
  return isTrigger ? hashOf(core.input.root) : undefined;
}

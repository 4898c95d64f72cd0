import type { JudgedRun, Steps } from '../attempt.ts';
import type { Rng } from '../random.ts';
import {
  isParent,
  isSequence,
  itemsOf,
  spliced,
  withItems,
  type Item,
  type Node,
  type SequenceNode,
} from '../tree/node.ts';
import { replace, type TreePlace } from '../tree/places.ts';
import { HEAVY_EFFORT } from '../tuning/effort.ts';
import { MAX_GROWN_LENGTH, MAX_STEPS_WITHOUT_GROWTH } from '../tuning/mutation.ts';
import { anyGap, anyRun, freshItems, repeated } from './items.ts';
import { lengthLimit } from './mutator.ts';

/** The same place in another tree, if there is still a sequence there. */
function samePlace(root: Node, place: TreePlace): TreePlace | undefined {
  if (place.parent === undefined) {
    return { node: root, parent: undefined, position: 0 };
  }
  const above = samePlace(root, place.parent);
  const node = above && isParent(above.node) ? above.node.children[place.position] : undefined;
  return node && { node, parent: above as TreePlace['parent'], position: place.position };
}

/** The length as the code would measure it, which for a text is in UTF-16 code units. */
export function measuredLength(node: SequenceNode): number {
  return node.kind === 'text' ? node.units.reduce((sum, unit) => sum + unit.length, 0) : node.children.length;
}

/**
 * Brings a sequence to a length, a step and a run at a time, with fresh items or by repeating some of its
 * own. It stops early where the runs get heavy. Returns the last run if the length was reached.
 */
export function* stretch(
  rng: Rng,
  start: TreePlace<SequenceNode>,
  wanted: number,
  seed: number,
): Steps<JudgedRun | undefined> {
  if (wanted > MAX_GROWN_LENGTH || wanted < start.node.shape.minLength) {
    return undefined;
  }
  const original = itemsOf(start.node);
  const run = original.length > 0 && rng.chance(0.5) ? anyRun(rng, original.length) : undefined;
  const pattern = run && original.slice(run.start, run.start + run.count);
  const gap = run?.start ?? anyGap(rng, original.length);
  const bias = rng.chance(0.5) ? undefined : 2;

  let place = start;
  for (let idleSteps = 0; idleSteps < MAX_STEPS_WITHOUT_GROWTH;) {
    const { node } = place;
    const items = itemsOf(node);
    const missing = wanted - measuredLength(node);
    const room = lengthLimit(node, true) - items.length;
    const count = Math.min(
      room,
      node.kind === 'text' && missing > room / 2 ? Math.ceil(missing / widthOf(node)) : missing,
    );
    if (count === 0) {
      return undefined;
    }
    const added: Item[] =
      pattern && idleSteps === 0 ? repeated(pattern, count) : freshItems(rng, node, count);
    const resized = count < 0 ? items.slice(0, count) : spliced(items, Math.min(gap, items.length), 0, added);
    const isLast = count === missing;
    const run = yield {
      draft: replace(place, withItems(node, resized)),
      strategy: 'stretch',
      seed,
      bias,
      watch: isLast ? 'comparisons' : 'distances',
    };
    const next = run && samePlace(run.input.root, place);
    if (run === undefined || next === undefined || !isSequence(next.node)) {
      idleSteps++;
      continue;
    }
    if (count < 0 || measuredLength(next.node) >= wanted) {
      return run;
    }
    if (run.effort >= HEAVY_EFFORT || run.status === 'failed') {
      return undefined;
    }
    idleSteps = itemsOf(next.node).length > items.length ? 0 : idleSteps + 1;
    place = next as TreePlace<SequenceNode>;
  }
  return undefined;
}

function widthOf(node: SequenceNode): number {
  return Math.max(1, measuredLength(node) / Math.max(1, itemsOf(node).length));
}

// Passes that take parts of a tree away, or rearrange them.

import { compareChoices, compareUnits } from '@longcheck/protocol/simpler';
import { HOLE, type Choice } from '@longcheck/protocol/tree';
import { hashOf } from '../tree/hash.ts';
import {
  isParent,
  itemsOf,
  spliced,
  withChildren,
  withItems,
  type Item,
  type SequenceNode,
} from '../tree/node.ts';
import { isInside, type Edit, type TreePlace } from '../tree/places.ts';
import { PAIR_REACH } from '../tuning/shrinking.ts';
import type { Shrinker, Trials } from './shrinker.ts';

/** Tries each subtree at its simplest, which is what a hole is filled with. */
export function* resetSubtrees(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.all.length; at++) {
    const place = shrinker.places.all[at] as TreePlace;
    if (isParent(place.node) || place.node.kind === 'text') {
      yield* shrinker.attempt([place, HOLE]);
    }
  }
}

/** Deletes runs of items, long runs first, and short ones at every offset. */
export function* deleteRuns(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.sequences.length; at++) {
    const spare = (): number => {
      const node = shrinker.places.sequences[at]?.node;
      return node === undefined ? 0 : itemsOf(node).length - node.shape.minLength;
    };
    for (let count = spare(); count > 0; count = count > 4 ? count >> 1 : count - 1) {
      for (let start = 0; count <= spare();) {
        const place = shrinker.places.sequences[at] as TreePlace<SequenceNode>;
        const items = itemsOf(place.node);
        if (start + count > items.length) {
          break;
        }
        if (!(yield* shrinker.attempt([place, withItems(place.node, spliced(items, start, count))]))) {
          // A long sequence that must keep its length would otherwise take a trial for each item.
          start += items.length > 256 && count < 16 ? Math.ceil(items.length / 64) : count > 4 ? count : 1;
        }
      }
    }
  }
}

/** Deletes two items that are apart, such as a push and its pop, or a pair of brackets. */
export function* deletePairs(shrinker: Shrinker): Trials {
  const longestWorthTrying = 48;
  for (let at = 0; at < shrinker.places.sequences.length; at++) {
    const place = shrinker.places.sequences[at] as TreePlace<SequenceNode>;
    const items = itemsOf(place.node);
    const isEligible = items.length <= longestWorthTrying && items.length - 2 >= place.node.shape.minLength;
    for (let first = 0; isEligible && first < items.length; first++) {
      for (let second = first + 2; second < items.length; second++) {
        const rest = items.filter((_, position) => position !== first && position !== second);
        if (yield* shrinker.attempt([place, withItems(place.node, rest)])) {
          return;
        }
      }
    }
  }
}

/** Moves an item over an earlier one, where those between must keep their positions. */
export function* overwriteItems(shrinker: Shrinker): Trials {
  for (const place of shrinker.places.sequences) {
    const items = itemsOf(place.node);
    const isEligible = items.length <= 2 * PAIR_REACH && items.length > place.node.shape.minLength;
    for (let from = items.length - 1; isEligible && from >= 2; from--) {
      for (let to = 0; to < from - 1; to++) {
        const moved = spliced(items.with(to, items[from] as Item), from, 1);
        if (yield* shrinker.attempt([place, withItems(place.node, moved)])) {
          return;
        }
      }
    }
  }
}

/** Deletes the same item from every sequence that holds it, for two texts or lists that must match. */
export function* deleteEqualItems(shrinker: Shrinker): Trials {
  const keyOf = (item: Item): string | number => (typeof item === 'string' ? item : hashOf(item));
  for (let hasDeleted = true; hasDeleted;) {
    hasDeleted = false;
    const holders = new Map<string | number, Edit[]>();
    for (const place of shrinker.places.sequences) {
      const items = itemsOf(place.node);
      const keys = items.slice(0, 4 * PAIR_REACH).map(keyOf);
      for (const key of new Set(keys)) {
        const edit: Edit = [place, withItems(place.node, spliced(items, keys.indexOf(key), 1))];
        holders.set(key, [...(holders.get(key) ?? []), edit].slice(0, PAIR_REACH));
      }
    }
    for (const edits of holders.values()) {
      hasDeleted ||= edits.length > 1 && (yield* shrinker.attemptAll(edits));
    }
  }
}

/** Replaces a node of a recursive value with one of its descendants. */
export function* hoistDescendants(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.all.length; at++) {
    const place = shrinker.places.all[at] as TreePlace;
    const alike = isParent(place.node) ? shrinker.places.withShapeOf(place.node) : [];
    for (const descendant of alike.filter((other) => isInside(other, place)).slice(0, 4 * PAIR_REACH)) {
      if (yield* shrinker.attempt([place, descendant.node])) {
        at--;
        break;
      }
    }
  }
}

/** Moves the items of one list into a later one of the same arbitrary, and drops the emptied list. */
export function* mergeLists(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.sequences.length; at++) {
    const from = shrinker.places.sequences[at] as TreePlace<SequenceNode>;
    const alike = shrinker.places.withShapeOf(from.node);
    const next = alike.indexOf(from) + 1;
    const moved = itemsOf(from.node);
    for (const to of moved.length === 0 ? [] : alike.slice(next, next + 3)) {
      const filled: Edit = [to, withItems(to.node, moved.concat(itemsOf(to.node)))];
      if (!isInside(to, from) && (yield* shrinker.attempt([from, withItems(from.node, [])], filled))) {
        break;
      }
    }
  }
}

function compareItems(left: Item, right: Item): number {
  return typeof left === 'string' || typeof right === 'string'
    ? compareUnits(left as string, right as string)
    : compareChoices(left, right);
}

/** Sorts each sequence, and failing that swaps the parts that are out of order, in tuples too. */
export function* reorder(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.sequences.length; at++) {
    const place = shrinker.places.sequences[at] as TreePlace<SequenceNode>;
    yield* shrinker.attempt([place, withItems(place.node, itemsOf(place.node).toSorted(compareItems))]);
  }
  // Draws that only matter as a run, like a scheduler's, are simplest when that run comes last.
  for (let at = 0; at < shrinker.places.sequences.length; at++) {
    const place = shrinker.places.sequences[at] as TreePlace<SequenceNode>;
    const items = itemsOf(place.node);
    const rotated =
      place.node.kind === 'draws' ? [HOLE, ...items] : [...items.slice(-1), ...items.slice(0, -1)];
    yield* shrinker.attempt([place, withItems(place.node, rotated)]);
  }
  for (let at = 0; at < shrinker.places.all.length; at++) {
    yield* swapOutOfOrder(shrinker, at);
  }
}

function* swapOutOfOrder(shrinker: Shrinker, at: number): Trials {
  const mostItemsSwapped = 64;
  for (let first = 0; first < mostItemsSwapped; first++) {
    for (let second = first + 1; second <= first + PAIR_REACH; second++) {
      const place = shrinker.places.all[at];
      const node = place?.node;
      if (place === undefined || node === undefined || !(isParent(node) || node.kind === 'text')) {
        return;
      }
      const items: readonly Item[] = node.kind === 'text' ? node.units : node.children;
      const [left, right] = [items[first], items[second]];
      if (left === undefined) {
        return;
      }
      if (right !== undefined && compareItems(right, left) < 0) {
        const swapped = items.with(first, right).with(second, left);
        const draft =
          node.kind === 'text' ? withItems(node, swapped) : withChildren(node, swapped as Choice[]);
        yield* shrinker.attempt([place, draft]);
      }
    }
  }
}

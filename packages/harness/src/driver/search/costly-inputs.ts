import { hashOf } from '@longcheck/engine/tree/hash';
import type { Choice } from '@longcheck/protocol/tree';

/** Small numbers are in most inputs, so they say nothing about why one hangs. */
const LARGEST_COMMON_NUMBER = 16;

function tellingLeaves(choice: Choice, leaves = new Set<number>()): Set<number> {
  if ('children' in choice) {
    choice.children.forEach((child) => tellingLeaves(child, leaves));
  } else if (
    'units' in choice
      ? choice.units.length > 1
      : 'value' in choice && !(Math.abs(Number(choice.value)) <= LARGEST_COMMON_NUMBER)
  ) {
    leaves.add(hashOf(choice));
  }
  return leaves;
}

/** From 0 to 1: how much of two trees is the same, in the same places. */
function likenessOf(left: Choice, right: Choice): number {
  if (hashOf(left) === hashOf(right)) {
    return 1;
  }
  if (!('children' in left && 'children' in right)) {
    return 0;
  }
  const shared = left.children.reduce((sum, child, at) => {
    const other = right.children[at];
    return sum + (other === undefined ? 0 : likenessOf(child, other));
  }, 0);
  // One more for the node itself, which differs.
  return shared / (Math.max(left.children.length, right.children.length) + 1);
}

/**
 * Inputs that are not run, because they would only hang or run out of memory again, which takes thousands of
 * times as long as a run. These are the smallest such examples, and all that hold every telling value of one.
 */
export class CostlyInputs {
  readonly #smallest: Choice[] = [];
  readonly #exact = new Set<number>();
  readonly #leafSets: number[][] = [];

  add(smallest: Choice): void {
    this.#smallest.push(smallest);
    this.#exact.add(hashOf(smallest));
    const leaves = [...tellingLeaves(smallest)];
    if (leaves.length > 0) {
      this.#leafSets.push(leaves);
    }
  }

  /** To the nearest costly input. 1 is that input itself. */
  likeness(root: Choice): number {
    return Math.max(0, ...this.#smallest.map((smallest) => likenessOf(root, smallest)));
  }

  has(root: Choice): boolean {
    if (this.#exact.size === 0) {
      return false;
    }
    const leaves = tellingLeaves(root);
    return (
      this.#exact.has(hashOf(root)) || this.#leafSets.some((set) => set.every((leaf) => leaves.has(leaf)))
    );
  }
}

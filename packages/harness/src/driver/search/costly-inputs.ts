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

/**
 * Inputs that are not run, because they would only hang or run out of memory again, which takes thousands of
 * times as long as a run. These are the smallest such examples, and all that hold every telling value of one.
 */
export class CostlyInputs {
  readonly #exact = new Set<number>();
  readonly #leafSets: number[][] = [];

  add(smallest: Choice): void {
    this.#exact.add(hashOf(smallest));
    const leaves = [...tellingLeaves(smallest)];
    if (leaves.length > 0) {
      this.#leafSets.push(leaves);
    }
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

import { compareChoices } from '@longcheck/protocol/simpler';
import type { Choice } from '@longcheck/protocol/tree';
import { hashOf } from '../tree/hash.ts';
import type { Node } from '../tree/node.ts';
import { TreePlaces, replaceAll, type Edit } from '../tree/places.ts';

/**
 * Yields drafts. The answer to each is the tree that came of it if that still fails in the same way,
 * and otherwise undefined.
 */
export type Trials<Result = void> = Generator<Choice, Result, Node | undefined>;

/** One way of making a failing tree simpler. */
export interface ShrinkPass {
  readonly name: string;
  /** By cost. `pairs` follow the `quick` passes, and `last` run only once those two tiers gain nothing. */
  readonly tier: 'quick' | 'pairs' | 'last';
  run(shrinker: Shrinker): Trials;
}

/** The simplest failing tree so far, which the passes take turns to improve. */
export class Shrinker {
  #best: Node;
  #places: TreePlaces;
  readonly #tried = new Set<number>();

  constructor(failing: Node) {
    this.#best = failing;
    this.#places = new TreePlaces(failing);
  }

  get best(): Node {
    return this.#best;
  }

  /** Of the best tree. They are new after each success, so a pass holds on to indexes, not places. */
  get places(): TreePlaces {
    return this.#places;
  }

  /** Whether the edits made a simpler tree that still fails. */
  attempt(...edits: Edit[]): Trials<boolean> {
    return this.attemptAll(edits);
  }

  *attemptAll(edits: readonly Edit[]): Trials<boolean> {
    const draft = replaceAll(this.#best, edits);
    const hash = hashOf(draft);
    if (edits.length === 0 || this.#tried.has(hash)) {
      return false;
    }
    this.#tried.add(hash);
    const failing = yield draft;
    if (failing === undefined || compareChoices(failing, this.#best) >= 0) {
      return false;
    }
    this.#best = failing;
    this.#places = new TreePlaces(failing);
    return true;
  }
}

/**
 * Finds a large amount for which `works` holds, up to `limit`, trying each as a step from the last success:
 * all of it, then by halves. Returns the total.
 */
export function* largestAmount(limit: bigint, works: (total: bigint) => Trials<boolean>): Trials<bigint> {
  if (limit <= 0n || (yield* works(limit))) {
    return limit;
  }
  // Most values cannot move at all, and two trials show it. Two, because parity often matters.
  let low = 0n;
  for (const small of [1n, 2n]) {
    if (low === 0n && small < limit && (yield* works(small))) {
      low = small;
    }
  }
  const stride = low;
  for (let high = limit; low > 0n && high - low > stride;) {
    const middle = low + ((high - low) / (2n * stride) || 1n) * stride;
    if (yield* works(middle)) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

import { collect } from './methods.ts';

/**
 * The order in which one traced run first reaches some branches. A counter makes no call, so the counters are
 * read at each comparison, and branches with none between them come out as one step.
 */
export class HitOrder {
  readonly #live: Int32Array;
  #waiting: readonly number[] = [];
  #steps: number[][] = [];

  constructor(live: Int32Array) {
    this.#live = live;
  }

  watch(branches: readonly number[]): void {
    this.#waiting = branches;
    this.#steps = [];
  }

  poll(): void {
    if (this.#waiting.length === 0) return;
    const hit = collect(this.#waiting, (branch) => (this.#live[branch] === 0 ? undefined : branch));
    if (hit.length > 0) {
      this.#steps[this.#steps.length] = hit;
      this.#waiting = collect(this.#waiting, (branch) => (this.#live[branch] === 0 ? branch : undefined));
    }
  }

  /** Must come before the counters are cleared. */
  end(): void {
    this.poll();
    this.#waiting = [];
  }

  get steps(): readonly (readonly number[])[] {
    return this.#steps;
  }
}

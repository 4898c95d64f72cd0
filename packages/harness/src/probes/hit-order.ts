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
    const isHit = (branch: number): boolean => this.#live[branch] !== 0;
    if (this.#waiting.some(isHit)) {
      this.#steps.push(this.#waiting.filter(isHit));
      this.#waiting = this.#waiting.filter((branch) => !isHit(branch));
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

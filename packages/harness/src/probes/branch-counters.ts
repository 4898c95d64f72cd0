import { AT_LOAD, GUARD_INTERVAL } from './table.ts';

/** Ten times what the TypeScript compiler needs. Pages that are never written cost no memory. */
export const MAX_BRANCHES = 1 << 21;

/**
 * Hit counts. Instrumented code adds to `live` directly, and only a function's first hit in a run calls
 * `enter`. So a probe is one increment, and a run's end looks only at the functions that ran.
 */
export class BranchCounters {
  readonly live = new Uint32Array(MAX_BRANCHES);
  /** The last run's branches and their counts, which later code cannot disturb. */
  branches = new Uint32Array(0);
  hits = new Uint32Array(0);
  branchCount = 0;
  size = 0;
  guard: (() => void) | undefined;

  /** By leader, the branches that it stands for, itself included. */
  readonly #followers: (number[] | undefined)[] = [];
  readonly #entered: number[] = [];
  #enteredCount = 0;
  readonly #ranOutside = new Set<number>();

  /** Returns the number of the module's first branch. */
  add(leaders: readonly number[]): number {
    const base = this.size;
    this.size += leaders.length;
    for (const [index, leader] of leaders.entries()) {
      this.#followers.push(leader === index ? [] : undefined);
      if (leader !== AT_LOAD) this.#followers[base + leader]?.push(base + index);
    }
    return base;
  }

  enter(leader: number): void {
    this.#entered[this.#enteredCount++] = leader;
  }

  loop(branch: number): void {
    try {
      this.guard?.();
    } catch (error) {
      // Asks again on the very next iteration, in case the code catches this.
      this.live[branch] = GUARD_INTERVAL - 1;
      throw error;
    }
  }

  /** Sets aside what ran since the last run: generation, hooks of the runner, timers. */
  begin(): void {
    const { live } = this;
    for (let index = 0; index < this.#enteredCount; index++) {
      for (const branch of this.#followers[this.#entered[index]!]!) {
        if (live[branch] === 0) continue;
        live[branch] = 0;
        this.#ranOutside.add(branch);
      }
    }
    this.#enteredCount = 0;
  }

  end(): void {
    if (this.hits.length < this.size) {
      this.hits = new Uint32Array(this.size * 2);
      this.branches = new Uint32Array(this.size * 2);
    }
    const { live, hits, branches } = this;
    for (let index = 0; index < this.branchCount; index++) hits[branches[index]!] = 0;
    let count = 0;
    for (let index = 0; index < this.#enteredCount; index++) {
      const followers = this.#followers[this.#entered[index]!]!;
      for (let position = 0; position < followers.length; position++) {
        const branch = followers[position]!;
        const times = live[branch]!;
        if (times === 0) continue;
        live[branch] = 0;
        hits[branch] = times;
        branches[count++] = branch;
      }
    }
    this.#enteredCount = 0;
    this.branchCount = count;
  }

  /** All that has run outside a run. It reads every counter, so it is not for use between two runs. */
  collectOutside(): ReadonlySet<number> {
    for (let branch = 0; branch < this.size; branch++) {
      if (this.live[branch] !== 0) this.#ranOutside.add(branch);
    }
    this.live.fill(0, 0, this.size);
    this.#enteredCount = 0;
    return this.#ranOutside;
  }
}

import { AT_LOAD, GUARD_INTERVAL, type ModuleTable } from './table.ts';

/** Ten times what the TypeScript compiler needs. Pages that are never written cost no memory. */
export const MAX_BRANCHES = 1 << 21;

/**
 * Hit counts. A probe is one increment of `live`, and a function also raises its group's flag as it starts.
 * So instrumented code makes no call, and a run's end reads only the counters of the functions that ran.
 */
export class BranchCounters {
  readonly live = new Int32Array(MAX_BRANCHES);
  readonly flags = new Uint8Array(MAX_BRANCHES);
  /** The last run's branches and their counts, which later code cannot disturb. */
  branches = new Uint32Array(0);
  hits = new Uint32Array(0);
  branchCount = 0;
  size = 0;
  guard: (() => void) | undefined;

  /** The flags, four at a time. */
  readonly #flagWords = new Int32Array(this.flags.buffer);
  /** The branches of group `g` are `members[starts[g]]` up to `members[starts[g + 1]]`. */
  readonly #members: number[] = [];
  readonly #starts: number[] = [0];
  #scratch = { branches: this.branches, hits: this.hits };
  #ranOutside = new Uint8Array(0);

  get groupCount(): number {
    return this.#starts.length - 1;
  }

  add({ groupOf, groupCount }: ModuleTable): void {
    const groups = Array.from({ length: groupCount }, (): number[] => []);
    for (const [index, group] of groupOf.entries())
      if (group !== AT_LOAD) groups[group]!.push(this.size + index);
    for (const group of groups) {
      for (const branch of group) this.#members.push(branch);
      this.#starts.push(this.#members.length);
    }
    this.size += groupOf.length;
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
    this.#makeRoom();
    const { branches, hits } = this.#scratch;
    const count = this.#drain(branches, hits);
    for (let index = 0; index < count; index++) this.#ranOutside[branches[index]!] = 1;
  }

  end(): void {
    this.#makeRoom();
    const { branches, hits } = this;
    for (let index = 0; index < this.branchCount; index++) hits[branches[index]!] = 0;
    this.branchCount = this.#drain(branches, hits);
  }

  /** All that has run outside a run. It reads every counter, so it is not for use between two runs. */
  collectOutside(): number[] {
    this.#makeRoom();
    const found: number[] = [];
    for (let branch = 0; branch < this.size; branch++) {
      if (this.live[branch] !== 0) this.#ranOutside[branch] = 1;
      if (this.#ranOutside[branch] === 1) found.push(branch);
    }
    this.live.fill(0, 0, this.size);
    return found;
  }

  /** Moves the counts of the flagged groups to `hits`, and returns how many `branches` it has listed. */
  #drain(branches: Uint32Array, hits: Uint32Array): number {
    const { live, flags } = this;
    const words = this.#flagWords;
    const members = this.#members;
    const starts = this.#starts;
    const wordCount = (this.groupCount + 3) >> 2;
    let count = 0;
    for (let word = 0; word < wordCount; word++) {
      if (words[word] === 0) continue;
      for (let group = word * 4; group < word * 4 + 4; group++) {
        if (flags[group] === 0) continue;
        for (let position = starts[group]!, end = starts[group + 1]!; position < end; position++) {
          const branch = members[position]!;
          branches[count] = branch;
          // Adds 1 unless the counter is 0, with no condition for the processor to mispredict.
          count += 1 - (Math.clz32(live[branch]!) >> 5);
        }
      }
      words[word] = 0;
    }
    for (let index = 0; index < count; index++) {
      const branch = branches[index]!;
      hits[branch] = live[branch]!;
      live[branch] = 0;
    }
    return count;
  }

  #makeRoom(): void {
    if (this.hits.length > this.size) return;
    const capacity = this.size * 2 + 1;
    const ranOutside = new Uint8Array(capacity);
    ranOutside.set(this.#ranOutside);
    this.#ranOutside = ranOutside;
    this.hits = new Uint32Array(capacity);
    this.branches = new Uint32Array(capacity);
    this.branchCount = 0;
    this.#scratch = { branches: new Uint32Array(capacity), hits: new Uint32Array(capacity) };
  }
}

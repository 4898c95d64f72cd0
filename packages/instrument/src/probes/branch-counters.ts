import { AT_LOAD, GUARD_INTERVAL, type ModuleTable } from './table.ts';

/** Several times what the TypeScript compiler needs. Pages that are never written cost no memory. */
const MAX_BRANCHES = 1 << 20;

/**
 * Hit counts. A probe is one increment of `live`, and a function also raises its group's flag as it starts.
 * So instrumented code makes no call, and a run's end reads only the counters of the functions that ran.
 */
export interface BranchCounters {
  readonly live: Int32Array;
  readonly flags: Uint8Array;
  /** The last run's branches and their counts, which later code cannot disturb. */
  readonly branches: Uint32Array;
  readonly hits: Uint32Array;
  totalHits: number;
  guard: (() => void) | undefined;
  /** Returns the numbers of the module's first branch and first group, or undefined if there is no room. */
  add(table: ModuleTable): { branch: number; group: number } | undefined;
  loop(branch: number): void;
  /** Sets aside what ran since the last run: generation, hooks of the runner, timers. */
  begin(): void;
  /** Returns how many of `branches` ran. */
  end(): number;
  /** All that has run outside a run. It reads every counter, so it is not for use between two runs. */
  collectOutside(): number[];
}

/** A closure and not a class: V8 compiles the addresses of constant arrays into the loops that every run pays for. */
export function createBranchCounters(): BranchCounters {
  const live = new Int32Array(MAX_BRANCHES);
  const flags = new Uint8Array(MAX_BRANCHES);
  const flagsByFours = new Int32Array(flags.buffer);
  // The branches of group `g` are `members[starts[g]]` up to `members[starts[g + 1]]`.
  const members = new Int32Array(MAX_BRANCHES);
  const starts = new Int32Array(MAX_BRANCHES + 1);
  const branches = new Uint32Array(MAX_BRANCHES);
  const hits = new Uint32Array(MAX_BRANCHES);
  const ranOutside = new Uint8Array(MAX_BRANCHES);
  let size = 0;
  let groupCount = 0;

  /** Moves the counts of flagged groups to `branches` and `hits`, lowers the flags, and returns how many ran. */
  function collectFlagged(): number {
    let count = 0;
    let total = 0;
    for (let word = 0, wordCount = (groupCount + 3) >> 2; word < wordCount; word++) {
      if (flagsByFours[word] === 0) continue;
      for (let group = word * 4; group < word * 4 + 4; group++) {
        if (flags[group] === 0) continue;
        for (let position = starts[group]!, end = starts[group + 1]!; position < end; position++) {
          const branch = members[position]!;
          const hit = live[branch]!;
          if (hit === 0) continue;
          live[branch] = 0;
          branches[count] = branch;
          hits[count++] = hit;
          total = (total + hit) | 0;
        }
      }
      flagsByFours[word] = 0;
    }
    counters.totalHits = total >>> 0;
    return count;
  }

  const counters: BranchCounters = {
    live,
    flags,
    branches,
    hits,
    totalHits: 0,
    guard: undefined,

    add(table) {
      if (size + table.groupOf.length > MAX_BRANCHES) return undefined;
      const first = { branch: size, group: groupCount };
      const groups = Array.from({ length: table.groupCount }, (): number[] => []);
      for (const group of table.groupOf) {
        if (group !== AT_LOAD) groups[group]!.push(size);
        size++;
      }
      for (const group of groups) {
        members.set(group, starts[groupCount]);
        starts[groupCount + 1] = starts[groupCount]! + group.length;
        groupCount++;
      }
      return first;
    },

    loop(branch) {
      try {
        counters.guard?.();
      } catch (error) {
        // Asks again on the very next iteration, in case the code catches this.
        live[branch] = GUARD_INTERVAL - 1;
        throw error;
      }
    },

    begin() {
      for (let index = collectFlagged() - 1; index >= 0; index--) ranOutside[branches[index]!] = 1;
    },

    end: collectFlagged,

    collectOutside() {
      const found: number[] = [];
      for (let branch = 0; branch < size; branch++) {
        if (live[branch] !== 0) ranOutside[branch] = 1;
        if (ranOutside[branch] === 1) found.push(branch);
      }
      live.fill(0, 0, size);
      return found;
    },
  };
  return counters;
}

/** Long enough to make a runner's start-up small, short enough for slices to share what they find. */
export const SLICE_SECONDS = 30;
/** In a file with hundreds of properties, a slice grows rather than giving each less than this. */
const SHORTEST_TURN_SECONDS = 0.5;
/** Time that others left unused is handed on only where it is worth starting a runner for. */
const SHORTEST_EXTRA_SLICE_SECONDS = 1;

export interface Turn {
  readonly propertyId: string;
  readonly seconds: number;
}

export interface PlannedSlice {
  readonly file: string;
  readonly turns: readonly Turn[];
}

interface Account {
  readonly id: string;
  readonly file: string;
  /** Seconds used, or promised to a running slice. */
  given: number;
  retired: boolean;
}

/** Shares the time equally among the properties. What one cannot use goes to the others. */
export class Planner {
  readonly #accounts: Map<string, Account>;
  readonly #seconds: number;
  readonly #jobs: number;

  constructor(properties: readonly { id: string; file: string }[], seconds: number, jobs: number) {
    this.#accounts = new Map(properties.map(({ id, file }) => [id, { id, file, given: 0, retired: false }]));
    this.#seconds = seconds;
    this.#jobs = jobs;
  }

  /** Undefined when no time is owed now. A running slice may still hand some back. */
  next(): PlannedSlice | undefined {
    const accounts = [...this.#accounts.values()];
    const active = accounts.filter(({ retired }) => !retired);
    const share =
      (this.#seconds - sum(accounts.map(({ given, retired }) => (retired ? given : 0)))) / active.length;
    const owed = active
      .filter(({ given }) => given < share)
      .sort((first, second) => first.given - second.given);
    const files = new Set(owed.map(({ file }) => file));
    // With fewer files than jobs, a file's properties are spread over several runners.
    const largestGroup =
      new Set(active.map(({ file }) => file)).size < this.#jobs
        ? Math.ceil(active.length / this.#jobs)
        : Infinity;
    for (const file of files) {
      const group = owed.filter((account) => account.file === file).slice(0, largestGroup);
      const longest = Math.max(SLICE_SECONDS / group.length, SHORTEST_TURN_SECONDS);
      const turns = group.map(({ id, given }) => ({
        propertyId: id,
        seconds: Math.min(share - given, longest),
      }));
      if (group[0]?.given === 0 || sum(turns.map(({ seconds }) => seconds)) >= SHORTEST_EXTRA_SLICE_SECONDS) {
        turns.forEach(({ propertyId, seconds }) => this.#charge(propertyId, seconds));
        return { file, turns };
      }
    }
    return undefined;
  }

  /** Ends the search of a property, and takes back the part of its turn that it did not use. */
  retire(propertyId: string, unusedSeconds: number): void {
    this.#charge(propertyId, -Math.max(0, unusedSeconds));
    const account = this.#accounts.get(propertyId);
    if (account !== undefined) {
      account.retired = true;
    }
  }

  #charge(propertyId: string, seconds: number): void {
    const account = this.#accounts.get(propertyId);
    if (account !== undefined) {
      account.given += seconds;
    }
  }
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

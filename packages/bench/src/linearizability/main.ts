// How long the checker takes on a history of overlapping calls to one register, so that no split by key helps.
import { nat, sample, tuple } from 'fast-check';
import { formatTable, median, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';

const VALUES = 5;
/** The share of calls that time out, in the histories that have any. */
const TIMEOUT_PERCENT = 1;

const { operations, clients, ...flags } = readFlagsAndBuild(
  { operations: 1000, clients: 5, seeds: 20 },
  'build:client',
);
const seeds = Array.from({ length: flags.seeds }, (_, index) => index + 1);

interface Entry {
  readonly client: number;
  readonly operation: 'read' | 'write' | 'swap';
  readonly args: readonly number[];
  readonly start: number;
  readonly end: number;
  outcome: { status: 'returned'; value: unknown } | { status: 'unknown' };
}

interface Register {
  value: number;
}

const RUN = {
  read: (state: Register): number => state.value,
  write: (state: Register, value: number): void => void Object.assign(state, { value }),
  swap(state: Register, expected: number, value: number): boolean {
    if (state.value !== expected) return false;
    state.value = value;
    return true;
  },
};

/** Each client calls without a pause, and each call takes effect at a random instant within it. */
function record(seed: number, timeoutPercent: number): Entry[] {
  const call = tuple(nat(2), nat(VALUES - 1), nat(VALUES - 1), nat(50), nat(50), nat(99));
  const clocks = Array.from({ length: clients }, () => 0);
  const calls = sample(call, { seed, numRuns: operations, unbiased: true }).map(
    ([kind, first, second, before, after, luck]) => {
      const start = Math.min(...clocks);
      const client = clocks.indexOf(start);
      clocks[client] = start + before + after + 1;
      const operation = (['read', 'write', 'swap'] as const)[kind] ?? 'read';
      return {
        client,
        operation,
        args: [first, second].slice(0, kind),
        start,
        end: start + before + after,
        instant: start + before,
        luck,
      };
    },
  );
  const state = { value: 0 };
  return calls
    .toSorted((left, right) => left.instant - right.instant)
    .map((each) => {
      const value = RUN[each.operation](state, each.args[0] ?? 0, each.args[1] ?? 0);
      return {
        ...each,
        outcome: each.luck < timeoutPercent ? { status: 'unknown' } : { status: 'returned', value },
      };
    });
}

/** The worst case: every order of the whole history has to be ruled out. */
function withWrongLastRead(history: Entry[]): Entry[] {
  const last = history.findLast(({ operation }) => operation === 'read');
  if (last !== undefined) last.outcome = { status: 'returned', value: VALUES };
  return history;
}

interface Model {
  operation(name: string, options: object): Model;
}

// The built client, which does not exist until now.
const entry = 'longcheck/stateful';
const { checkHistory, model } = (await import(entry)) as {
  checkHistory: (of: Model, history: readonly Entry[]) => { verdict: string };
  model: (initial: () => Register) => Model;
};
const register = Object.entries(RUN).reduce(
  (built, [name, run]) => built.operation(name, { run }),
  model(() => ({ value: 0 })),
);

const KINDS: Record<string, (seed: number) => Entry[]> = {
  Linearizable: (seed) => record(seed, 0),
  [`Linearizable, ${TIMEOUT_PERCENT}% timed out`]: (seed) => record(seed, TIMEOUT_PERCENT),
  'Last read is wrong': (seed) => withWrongLastRead(record(seed, 0)),
};

const rows = Object.entries(KINDS).map(([name, make]) => {
  const results = seeds.map(make).map((history) => {
    const start = performance.now();
    const { verdict } = checkHistory(register, history);
    return { verdict, milliseconds: performance.now() - start };
  });
  const times = results.map(({ milliseconds }) => milliseconds);
  const verdicts = [...new Set(results.map(({ verdict }) => verdict))].map(
    (verdict) => `${results.filter((each) => each.verdict === verdict).length} ${verdict}`,
  );
  return [name, verdicts.join(', '), whole(median(times)), whole(Math.max(...times))];
});
console.log(
  formatTable([
    [`${whole(operations)} calls, ${clients} clients`, 'Verdicts', 'Median ms', 'Slowest ms'],
    ...rows,
  ]),
);

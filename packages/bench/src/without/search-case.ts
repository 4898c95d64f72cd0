// Searches a case in this process, and stops at the find. With no process to start and nothing to shrink, a
// planted bug takes milliseconds.

import * as fc from 'fast-check';
import { searchProperty } from '@longcheck/harness/driver/search';
import type { RunResult, Subject } from '@longcheck/harness/driver/subject';
import { installProbes } from '@longcheck/instrument/probes/install';
import { GUARD_INTERVAL } from '@longcheck/instrument/probes/table';
import { casesFolder } from '../repository.ts';
import type { Case } from '../search/cases.ts';
import { RUNS_BETWEEN_CLOCK_READS, startClock } from '../search/peers/job.ts';
import { loadCase, type CaseProperty } from './load-case.ts';

/** A run whose loops go round this often is taken to hang. */
const MAX_ITERATIONS = 2_000_000;

type Ending = Awaited<ReturnType<CaseProperty['run']>>;

/** The runs that a search took to find the case's bugs, or Infinity. */
export type CaseSearch = (seed: number, maxRuns?: number) => Promise<number>;

export async function prepareSearch(item: Case): Promise<CaseSearch> {
  const { sensors, locate, setLoopGuard } = installProbes();
  const property = await loadCase(item, 'buggy');
  const fixed = item.library === undefined ? undefined : await loadCase(item, 'fixed');
  let iterations = 0;
  setLoopGuard(() => {
    iterations += GUARD_INTERVAL;
    if (iterations > MAX_ITERATIONS) throw new Error('The run hangs');
  });
  // Some libraries warn of every odd input.
  console.warn = () => {};

  return async (seed, maxRuns) => {
    const elapsed = startClock('find');
    const bugs = new Set<string>();
    let runs = 0;
    let isOver = false;
    // The driver is told of no failure, so that it shrinks none.
    function judge(ending: Ending, args: unknown[]): RunResult {
      if (ending !== null && 'error' in ending && (fixed?.run(args) ?? null) === null) {
        bugs.add(String(ending.error));
      }
      runs++;
      isOver = bugs.size === item.bugs || (runs % RUNS_BETWEEN_CLOCK_READS === 0 && elapsed() > item.seconds);
      return { status: ending === null ? 'passed' : 'discarded' };
    }
    const subject: Subject = {
      id: item.name,
      fastCheck: fc,
      root: casesFolder,
      arbitrary: property.arb,
      run(args) {
        iterations = 0;
        const ending = property.run(args);
        return ending instanceof Promise
          ? ending.then((settled) => judge(settled, args))
          : judge(ending, args);
      },
    };
    // The driver's clock stands still until the end, so that the seed alone decides the runs.
    const host = { sensors, locate, now: () => (isOver ? 1000 : 0), beforeRun() {}, emit() {} };
    const assignment = { propertyId: item.name, seconds: 1, maxRuns, corpus: [], known: [] };
    await searchProperty(subject, assignment, { seed, grow: true }, host);
    return bugs.size === item.bugs ? runs : Infinity;
  };
}

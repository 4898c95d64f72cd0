import type { Environment } from '@longcheck/protocol/environment';
import type { Example, Verdict } from '@longcheck/protocol/example';
import type { Symptom } from '@longcheck/protocol/finding';
import { failsTheSameWay } from '../symptoms.ts';
import { askSurroundings, type Experiment, type Inquiry, type Run, type Trial } from './experiments.ts';

export interface ReplayVerdict {
  readonly verdict: Verdict;
  readonly attempts: number;
  readonly failedAttempts: number;
  readonly symptom?: Symptom;
  /** The value that failed, which an edit to the arbitraries may have changed. */
  readonly value?: Pick<Example, 'printed' | 'structure'>;
  readonly environment: Environment | undefined;
}

/** `problem` says why the example can have no verdict here. */
export type Replayed = ReplayVerdict | { readonly problem: string };

type Screenable = Trial & { readonly screen?: boolean | undefined };

export interface ReplayRules<Stored extends Trial> {
  readonly attempts: number;
  /** What a run that is too slow is reported as. */
  readonly hang: Symptom;
  /** Told of each example as it is settled. One whose property did not run never is. */
  settle(example: Stored, replayed: Replayed): void;
}

/**
 * Runs examples that are expected to fail once each, all in one process, and gives those that did not. Such a
 * failure is no proof, so it may only be used to let an example go.
 */
function* screen<Stored extends Screenable>(
  examples: readonly Stored[],
  rules: ReplayRules<Stored>,
): Inquiry<Stored[]> {
  const screened = examples.filter(({ screen: isScreened }) => isScreened === true);
  const { runs } = screened.length === 0 ? { runs: [] } : yield { trials: screened, throughFailures: true };
  const failed = screened.filter((example, at) => {
    const run = runs[at];
    if (run?.symptom !== undefined) {
      const { symptom, environment } = run;
      rules.settle(example, { verdict: 'fails', attempts: 1, failedAttempts: 1, symptom, environment });
    }
    return run?.symptom !== undefined;
  });
  return examples.filter((example) => !failed.includes(example));
}

/**
 * Examples share a process for as long as they pass. A failure counts only as the first run of its process,
 * and nothing that ran after it counts for another example.
 */
export function* replayExamples<Stored extends Screenable>(
  examples: readonly Stored[],
  rules: ReplayRules<Stored>,
): Inquiry<void> {
  const { attempts } = rules;
  for (let pending = yield* screen(examples, rules); pending.length > 0;) {
    const shared: Experiment = { trials: pending.flatMap((example) => repeated(example, attempts)) };
    const { runs, isCutShort, abandoned } = yield shared;
    const [failure] = runs
      .flatMap((run) => (run?.verdict === 'fails' ? [run] : []))
      .toSorted((first, second) => first.position - second.position);
    const left: Stored[] = [];
    for (const [index, example] of pending.entries()) {
      const own = runs.slice(index * attempts, (index + 1) * attempts).filter((run) => run !== undefined);
      let counted: Run[] = [];
      if (failure !== undefined && own.includes(failure)) {
        counted = yield* attemptAlone(example, attempts, failure.position === 0 ? leadingFailures(own) : []);
        if (counted.length === attempts && !counted.some(hasFailed)) {
          const repeat = (yield shared).runs[runs.indexOf(failure)];
          // What an earlier run leaves behind does the same each time. Anything else was chance, and is no fix.
          counted = repeat?.verdict === 'fails' ? counted : [failure, ...counted.slice(1)];
        }
      } else if (
        own.length === attempts &&
        own.every(({ position }) => position < (failure?.position ?? Infinity))
      ) {
        counted = own;
      } else if ((isCutShort || failure !== undefined) && example.propertyId !== abandoned) {
        left.push(example);
      }
      // Fewer passes than were asked for must not be taken for a fix.
      if (counted.length === attempts || counted.some(hasFailed)) {
        rules.settle(example, yield* conclude(example, counted, rules.hang));
      }
    }
    pending = left.length < pending.length ? left : [];
  }
}

function hasFailed({ verdict }: Run): boolean {
  return verdict === 'fails';
}

function repeated(trial: Trial, times: number): Trial[] {
  return Array.from({ length: times }, () => trial);
}

/** Repeats in one process count while they fail in the same way: a bug that pollutes fails only once there. */
function leadingFailures(runs: readonly (Run | undefined)[]): Run[] {
  const first = runs[0]?.symptom;
  const end = runs.findIndex(
    (run) => first === undefined || run?.symptom === undefined || !failsTheSameWay(first, run.symptom),
  );
  return runs.slice(0, end < 0 ? runs.length : end).filter((run) => run !== undefined);
}

function* attemptAlone(trial: Trial, attempts: number, done: readonly Run[]): Inquiry<Run[]> {
  const counted = [...done];
  while (counted.length < attempts) {
    const mayRepeat = counted.every(hasFailed);
    if (!mayRepeat && counted.some(hasFailed)) {
      // It is flaky whatever the other attempts do, so they can share a process to measure how often.
      const { runs } = yield { trials: repeated(trial, attempts - counted.length), throughFailures: true };
      return [...counted, ...runs.filter((run) => run !== undefined)];
    }
    const { runs } = yield { trials: repeated(trial, mayRepeat ? attempts - counted.length : 1) };
    const [first] = runs;
    if (first === undefined) {
      break;
    }
    counted.push(...(hasFailed(first) ? leadingFailures(runs) : [first]));
  }
  return counted;
}

function* conclude(trial: Trial, runs: readonly Run[], hang: Symptom): Inquiry<Replayed> {
  const failures = runs.filter(hasFailed);
  const [failure] = failures;
  const { environment } = failure ?? runs[0] ?? {};
  const counts = { attempts: runs.length, failedAttempts: failures.length, environment };
  if (failure?.symptom !== undefined) {
    const problem = yield* askSurroundings(trial, failure, false);
    const verdict = failures.length === runs.length ? 'fails' : 'flaky';
    const { symptom, printed, structure } = failure;
    return problem === undefined
      ? { ...counts, verdict, symptom, value: { printed, structure } }
      : { problem };
  }
  if (runs.some(({ verdict }) => verdict === 'stale')) {
    return { ...counts, verdict: 'stale' };
  }
  if (!runs.some(({ wasSlowOnce }) => wasSlowOnce)) {
    return { ...counts, verdict: 'passes' };
  }
  // Set-up is paid by whichever input comes first. A slow input whose result is cached is slow for itself.
  const warm = yield { trials: [trial], withControls: true };
  const [run] = warm.runs;
  if (run !== undefined && !run.wasSlowOnce && run.symptom?.kind !== 'hang') {
    return { ...counts, verdict: 'passes' };
  }
  if (run !== undefined && warm.controls.some(({ wasSlowOnce }) => wasSlowOnce)) {
    return { ...counts, verdict: 'fails', failedAttempts: runs.length, symptom: hang };
  }
  return {
    problem:
      'A stored example takes longer than hangSeconds, but only the first time in a process, so it gets no verdict. If that is set-up, do it before fc.assert or raise hangSeconds.',
  };
}

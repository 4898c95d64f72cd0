import type { Input } from '@longcheck/engine/tree/node';
import type { Finding, Symptom } from '@longcheck/protocol/finding';
import { currentEnvironment } from './environment.ts';
import type { Executor, Ran } from './executor.ts';
import { describeSymptom } from './symptom.ts';

/** One failing run. */
export interface FailingRun {
  readonly symptom: Symptom;
  readonly input: Input;
  readonly args: readonly unknown[];
  readonly notes: readonly string[];
  /** The branches that the run reached. */
  readonly branches: readonly number[];
}

/** Undefined for a run that did not fail. */
export function failingRunOf(
  executor: Executor,
  ran: Ran | undefined,
  observed: () => Pick<FailingRun, 'notes' | 'branches'> = () => ({ notes: [], branches: [] }),
): FailingRun | undefined {
  if (ran?.result.status !== 'failed') {
    return undefined;
  }
  const symptom = describeSymptom(executor.subject, ran.result.kind, ran.result.error);
  return { symptom, input: ran.input, args: ran.args, ...observed() };
}

export function findingOf(
  executor: Executor,
  failingRun: FailingRun,
  origin: Pick<Finding, 'strategy' | 'runsToFind'>,
): Finding {
  return {
    ...failingRun.symptom,
    ...origin,
    example: executor.exampleOf(failingRun.input, failingRun.args),
    reproducible: false,
    notes: [...failingRun.notes],
    freeArguments: [],
    suspectLines: [],
    environment: currentEnvironment(),
  };
}

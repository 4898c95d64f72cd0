import type { Example, Verdict } from '@longcheck/protocol/example';
import { exampleId } from '@longcheck/protocol/ids';
import type { SliceEvent, SliceJob } from '@longcheck/protocol/slice';
import type { Slice } from './options.ts';
import { runTrials } from './trials.ts';
import type { Outcome, Trial } from './trials.ts';

type ReplayJob = Extract<SliceJob, { mode: 'replay' }>;

/** Gives a verdict on each example whose property runs. */
export async function* replaySlice(slice: Slice, job: ReplayJob): AsyncGenerator<SliceEvent> {
  const cases = job.examples.map(({ propertyId, example }) => ({
    propertyId,
    example,
    trials: Array.from({ length: job.attempts }, (): Trial => ({ propertyId, input: example })),
  }));
  const trials = cases.flatMap((each) => each.trials);
  yield* runTrials(slice, trials);
  for (const { propertyId, example, trials: attempts } of cases) {
    const outcomes = attempts.flatMap(({ outcome }) => outcome ?? []);
    // Fewer passes than were asked for must not be taken for a fix.
    if (outcomes.length === attempts.length || outcomes.some(({ verdict }) => verdict === 'fails')) {
      const environment = attempts.find(({ outcome }) => outcome !== undefined)?.environment;
      yield { ...verdictEvent(propertyId, example, outcomes), environment };
    }
  }
}

function verdictEvent(
  propertyId: string,
  example: Example,
  outcomes: readonly Outcome[],
): Extract<SliceEvent, { type: 'verdict' }> {
  const failures = outcomes.filter((outcome) => outcome.verdict === 'fails');
  const symptom = failures[0]?.symptom;
  return {
    type: 'verdict',
    propertyId,
    exampleId: exampleId(example),
    verdict: verdictOf(outcomes, failures.length),
    attempts: outcomes.length,
    failedAttempts: failures.length,
    ...(symptom === undefined ? {} : { symptom }),
  };
}

function verdictOf(outcomes: readonly Outcome[], failures: number): Verdict {
  if (failures > 0) {
    return failures === outcomes.length ? 'fails' : 'flaky';
  }
  return outcomes.some(({ verdict }) => verdict === 'stale') ? 'stale' : 'passes';
}

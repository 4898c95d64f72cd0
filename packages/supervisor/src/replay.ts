import { replayExamples } from '@longcheck/judge/confirmation/replay';
import { exampleId } from '@longcheck/protocol/ids';
import type { SliceEvent, SliceJob } from '@longcheck/protocol/slice';
import { overrunSymptom } from './death.ts';
import { conduct } from './experiments.ts';
import type { Slice } from './options.ts';

type ReplayJob = Extract<SliceJob, { mode: 'replay' }>;

/** Gives a verdict on each example whose property runs, or says why it can have none. */
export async function* replaySlice(slice: Slice, job: ReplayJob): AsyncGenerator<SliceEvent> {
  const trials = job.examples.map(({ propertyId, example, screen }) => ({
    propertyId,
    input: example,
    screen,
  }));
  const events = new Map<object, SliceEvent>();
  const inquiry = replayExamples(trials, {
    attempts: job.attempts,
    hang: overrunSymptom(slice, 'hang'),
    settle(trial, replayed) {
      const { propertyId, input } = trial;
      events.set(
        trial,
        'problem' in replayed
          ? slice.problems.of(propertyId, replayed.problem)
          : { type: 'verdict', propertyId, exampleId: exampleId(input), ...replayed },
      );
    },
  });
  yield* conduct(slice, inquiry);
  yield* trials.flatMap((trial) => events.get(trial) ?? []);
}

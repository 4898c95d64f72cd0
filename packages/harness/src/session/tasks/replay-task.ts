import type { Example } from '@longcheck/protocol/example';
import type { ReplayInput, ReplayTask } from '@longcheck/protocol/session/channel';
import { realize, replayExample, treeOf } from '../../driver/replay.ts';
import { withoutSeedCollisions } from '../../driver/seed-collisions.ts';
import type { Eventually, Subject } from '../../driver/subject.ts';
import { drive } from '../../driver/task.ts';
import { after, inTurn } from '../../hook/eventually.ts';
import { runControls } from './controls.ts';
import type { TaskFrame } from './task-frame.ts';

export function runReplay(frame: TaskFrame, task: ReplayTask): Eventually<void> {
  const { inputs, withControls, throughFailures } = task;
  let isEnded = false;

  function replayNext([index, input]: [number, ReplayInput]): Eventually<void> {
    if (isEnded) {
      return undefined;
    }
    const isRepeat = input.tree === inputs[index - 1]?.tree;
    const hadFailed = frame.aftermath.hasFailed;
    return after(replayOne(frame, input, index, isRepeat), (fails) => {
      // The supervisor counts nothing after a failure, but for repeats of the first trial that fail too.
      const mayRepeat = fails && input.tree === inputs[index + 1]?.tree && (index === 0 || hadFailed);
      isEnded = !throughFailures && (fails || hadFailed) && !mayRepeat;
    });
  }

  return after(withControls ? drive(runControls(frame, inputs.length)) : undefined, () =>
    inTurn([...inputs.entries()], replayNext),
  );
}

/** Whether it failed. */
function replayOne(
  frame: TaskFrame,
  input: ReplayInput,
  index: number,
  isRepeat: boolean,
): Eventually<boolean> {
  const about = { propertyId: frame.subject.id, index };
  const { example, notes } = exampleOf(frame.subject, input) ?? {};
  if (example === undefined) {
    frame.outbox.send({
      type: 'replayed',
      ...about,
      verdict: 'stale',
      wasSlowOnce: false,
      needs: frame.aftermath.needsOf(undefined),
    });
    return false;
  }
  frame.label = { index, tree: input.tree };
  frame.outbox.send({
    type: 'replaying',
    ...about,
    ...(input.printed === undefined && { printed: example.printed, structure: example.structure, notes }),
  });
  let mayDoSetUp = !isRepeat;
  let wasSlowOnce = false;
  const run: Subject['run'] = (args) => {
    if (!mayDoSetUp) {
      return frame.subject.run(args);
    }
    mayDoSetUp = false;
    return after(frame.runAllowingSetUp(args), (result) => {
      ({ wasSlowOnce } = frame);
      return result;
    });
  };
  const subject = withoutSeedCollisions({ ...frame.subject, run }, () => treeOf(input));
  return after(replayExample(subject, example), ({ verdict, symptom, printed, structure, error }) => {
    frame.outbox.send({
      type: 'replayed',
      ...about,
      verdict,
      wasSlowOnce,
      needs: frame.aftermath.needsOf(error),
      ...(symptom && { failure: { symptom, printed, structure } }),
    });
    return verdict === 'fails';
  });
}

function exampleOf(
  subject: Subject,
  { tree, printed, structure }: ReplayInput,
): { example: Example; notes?: string[] } | undefined {
  if (printed !== undefined) {
    return { example: { version: 1, tree, printed, structure } };
  }
  const decoded = treeOf({ tree });
  return decoded && realize(subject, decoded);
}

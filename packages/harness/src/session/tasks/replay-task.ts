import type { Example } from '@longcheck/protocol/example';
import { realize, replayExample, treeOf } from '../../driver/replay.ts';
import type { Eventually, Subject } from '../../driver/subject.ts';
import type { Input, ReplayTask } from '../channel.ts';
import { after, inTurn } from '../../hook/eventually.ts';
import type { TaskFrame } from './task-frame.ts';

export function runReplay(frame: TaskFrame, { inputs }: ReplayTask): Eventually<void> {
  const { subject } = frame.guard;
  return inTurn([...inputs.entries()], ([index, input]) => {
    const about = { propertyId: subject.id, index };
    const example = exampleOf(subject, input);
    if (example === undefined) {
      return frame.outbox.send({ type: 'replayed', ...about, verdict: 'stale' });
    }
    frame.label = { index, tree: input.tree };
    frame.outbox.send({
      type: 'replaying',
      ...about,
      ...(input.printed === undefined && { printed: example.printed }),
    });
    return after(replayExample(subject, example), ({ verdict, symptom, printed }) => {
      frame.outbox.send({
        type: 'replayed',
        ...about,
        verdict,
        ...(symptom && { failure: { symptom, printed } }),
      });
    });
  });
}

function exampleOf(subject: Subject, { tree, printed }: Input): Example | undefined {
  if (printed !== undefined) {
    return { version: 1, tree, printed };
  }
  const decoded = treeOf({ tree });
  return decoded && realize(subject, decoded)?.example;
}

import type { Example } from '@longcheck/protocol/example';
import { decodeTree } from '@longcheck/protocol/tree-codec';
import { realize, replayExample } from '../../driver/replay.ts';
import type { Eventually, Subject } from '../../driver/subject.ts';
import type { Input, ReplayTask } from '../channel.ts';
import { andThen, inTurn } from '../eventually.ts';
import type { TaskFrame } from './task-frame.ts';

export function runReplay(frame: TaskFrame, { inputs }: ReplayTask): Eventually<void> {
  const { subject } = frame.guard;
  return inTurn(inputs.length, (index) => {
    const input = inputs[index] as Input;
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
    return andThen(replayExample(subject, example), ({ verdict, symptom, printed }) => {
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
  return printed === undefined ? realize(subject, decodeTree(tree))?.example : { version: 1, tree, printed };
}

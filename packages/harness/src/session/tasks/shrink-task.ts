import { failsTheSameWay } from '@longcheck/judge/symptoms';
import type { ShrinkTask } from '@longcheck/protocol/session/channel';
import { isOverrun } from '@longcheck/protocol/session/overruns';
import type { Tree } from '@longcheck/protocol/tree';
import { decodeTree, encodeTree } from '@longcheck/protocol/tree-codec';
import { shrinkFatal } from '../../driver/shrink-steps.ts';
import type { Eventually, RunResult, Subject } from '../../driver/subject.ts';
import { after } from '../../hook/eventually.ts';
import type { TaskFrame } from './task-frame.ts';

/** Names each candidate before it runs, so that the supervisor can answer for one that kills the process. */
export function runShrink(frame: TaskFrame, task: ShrinkTask): Eventually<void> {
  const { guard, outbox } = frame;
  const propertyId = guard.subject.id;
  guard.expect([task.symptom.kind].filter(isOverrun));
  let index = task.answers.length - 1;

  function beforeRun(candidate: Tree): void {
    const tree = encodeTree(candidate);
    index++;
    frame.label = { index, tree };
    outbox.send({ type: 'candidate', propertyId, index, tree });
  }

  function judge(result: RunResult): RunResult {
    if (result.status !== 'failed' || !failsTheSameWay(task.symptom, frame.describe(result))) {
      return { status: 'passed' };
    }
    outbox.send({ type: 'candidate-failed', propertyId, index });
    return result;
  }

  const subject: Subject = { ...frame.subject, run: (args) => after(frame.subject.run(args), judge) };
  return shrinkFatal(subject, decodeTree(task.tree), task.answers, { beforeRun });
}

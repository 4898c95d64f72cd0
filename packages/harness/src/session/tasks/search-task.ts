import type { SearchTask } from '@longcheck/protocol/session/channel';
import { isOverrun, KNOWN_SET_UP_STRETCH } from '@longcheck/protocol/session/overruns';
import type { Tree } from '@longcheck/protocol/tree';
import { decodeTree, encodeTree } from '@longcheck/protocol/tree-codec';
import { replayExample } from '../../driver/replay.ts';
import { searchProperty } from '../../driver/search.ts';
import { withoutSeedCollisions } from '../../driver/seed-collisions.ts';
import type { Eventually, RunResult, Subject } from '../../driver/subject.ts';
import { after, inTurn } from '../../hook/eventually.ts';
import { tuneV8ForSearch } from '../v8-flags.ts';
import type { TaskFrame } from './task-frame.ts';

/** The watchdog sees this many runs at their own pace before a known hang shortens its limit. */
const RUNS_BEFORE_HASTE = 10;

export function runSearch(frame: TaskFrame, task: SearchTask): Eventually<void> {
  const { guard, outbox } = frame;
  const journalFrom = task.journalFrom ?? Infinity;
  const avoid = new Set(task.avoid.map((tree) => withoutSeed(decodeTree(tree))));
  let running: Tree | undefined;
  let avoided = false;
  let isWarm = false;

  function beforeRun(tree: Tree): void {
    const index = frame.label.index + 1;
    frame.label = { index, tree };
    running = tree;
    avoided = avoid.size > 0 && avoid.has(withoutSeed(tree));
    if (index >= journalFrom) {
      outbox.journal(encodeTree(tree));
    }
    if (index === RUNS_BEFORE_HASTE) {
      guard.expect(task.assignment.known.map(({ kind }) => kind).filter(isOverrun));
    }
  }

  function run(args: unknown[]): Eventually<RunResult> {
    if (avoided) {
      return { status: 'discarded' };
    }
    if (isWarm) {
      return frame.subject.run(args);
    }
    return after(frame.runAllowingSetUp(args), (result) => {
      // A run that `fc.pre` ends has seldom come to the set-up.
      isWarm = result.status !== 'discarded';
      return result;
    });
  }

  function warmUp(tree: string): Eventually<void> {
    frame.label = { index: 0, tree };
    const subject: Subject = {
      ...frame.subject,
      run: (args) => frame.runAllowingSetUp(args, KNOWN_SET_UP_STRETCH),
    };
    return after(replayExample(subject, { version: 1, tree, printed: '' }), () => {
      frame.label = { index: -1, tree: '' };
    });
  }

  tuneV8ForSearch();
  const host = frame.host(beforeRun, (event) => outbox.send({ type: 'event', event }));
  const subject = withoutSeedCollisions({ ...frame.subject, run }, () => running);
  const options = { seed: task.seed, grow: task.grow, skipsInputs: avoid.size > 0 };
  return after(inTurn(task.warmUp, warmUp), () => searchProperty(subject, task.assignment, options, host));
}

function withoutSeed({ root }: Tree): string {
  return encodeTree({ root, seed: 0 });
}

import { decodeTree, encodeTree } from '@longcheck/protocol/tree-codec';
import type { Tree } from '@longcheck/protocol/tree';
import { searchProperty } from '../../driver/search.ts';
import type { Eventually, Subject } from '../../driver/subject.ts';
import type { SearchTask } from '../channel.ts';
import { tuneV8ForSearch } from '../v8-flags.ts';
import { isOverrun } from '../watchdog/cells.ts';
import type { TaskFrame } from './task-frame.ts';

/** The watchdog sees this many runs at their own pace before a known hang shortens its limit. */
const RUNS_BEFORE_HASTE = 10;

export function runSearch(frame: TaskFrame, task: SearchTask): Eventually<void> {
  const { guard, outbox } = frame;
  const journalFrom = task.journalFrom ?? Infinity;
  const avoid = new Set(task.avoid.map((tree) => withoutSeed(decodeTree(tree))));
  let avoided = false;

  function beforeRun(tree: Tree): void {
    const index = frame.label.index + 1;
    frame.label = { index, tree };
    avoided = avoid.size > 0 && avoid.has(withoutSeed(tree));
    if (index >= journalFrom) {
      outbox.journal(encodeTree(tree));
    }
    if (index === RUNS_BEFORE_HASTE) {
      guard.expect(task.assignment.known.map(({ kind }) => kind).filter(isOverrun));
    }
  }

  const subject: Subject = {
    ...guard.subject,
    run: (args) => (avoided ? { status: 'discarded' } : guard.subject.run(args)),
  };
  tuneV8ForSearch();
  const host = frame.host(beforeRun, (event) => outbox.send({ type: 'event', event }));
  return searchProperty(subject, task.assignment, { seed: task.seed, grow: task.grow }, host);
}

function withoutSeed({ root }: Tree): string {
  return encodeTree({ root, seed: 0 });
}

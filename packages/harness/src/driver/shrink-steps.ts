import { withLooseShapes } from '@longcheck/engine/tree/loose';
import type { Node } from '@longcheck/engine/tree/node';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { Tree } from '@longcheck/protocol/tree';
import { Executor, type Built } from './executor.ts';
import { takeMathRandom } from './math-random.ts';
import { shrinkFailure } from './shrink-failure.ts';
import type { Eventually, SearchHost, Subject } from './subject.ts';
import { drive, type Task } from './task.ts';

/**
 * Shrinks an input that kills its process, across as many processes as that takes. The candidates depend
 * only on the answers so far, so each new process takes those as given and runs the rest. Every candidate
 * is simpler than the last that failed.
 */
export function shrinkFatal(
  subject: Subject,
  tree: Tree,
  answers: readonly boolean[],
  host: Pick<SearchHost, 'beforeRun'>,
): Eventually<void> {
  return drive(shrinkByAnswers(new Executor(subject), tree, answers.values(), host));
}

function* shrinkByAnswers(
  executor: Executor,
  tree: Tree,
  answers: Iterator<boolean, unknown>,
  host: Pick<SearchHost, 'beforeRun'>,
): Task<void> {
  const release = takeMathRandom();
  try {
    const start = executor.rebuild(tree);
    if (start === undefined) {
      return;
    }
    let best = withLooseShapes(start.input.root);

    function* test(built: Built): Task<Node | undefined> {
      // As it is before the run, since a run that is only answered for leaves nothing else.
      const root = withLooseShapes(built.input.root);
      if (compareChoices(root, best) >= 0) {
        return undefined;
      }
      let fails = answers.next().value;
      if (fails === undefined) {
        host.beforeRun({ root, seed: tree.seed });
        fails = (yield* executor.run(built))?.result.status === 'failed';
      }
      best = fails === true ? root : best;
      return fails === true ? root : undefined;
    }
    yield* shrinkFailure(executor, { root: best, seed: tree.seed }, { test, isOutOfTime: () => false });
  } finally {
    release();
  }
}

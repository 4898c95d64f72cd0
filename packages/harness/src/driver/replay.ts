import { isSameValue } from '@longcheck/judge/values';
import type { Example } from '@longcheck/protocol/example';
import type { Symptom } from '@longcheck/protocol/finding';
import type { Tree } from '@longcheck/protocol/tree';
import { decodeTree, encodeTree, TreeFormatError } from '@longcheck/protocol/tree-codec';
import { ArbitraryPlanner } from '../arbitraries/planner.ts';
import { Executor } from './executor.ts';
import { growthNotes } from './growth.ts';
import { takeMathRandom } from './math-random.ts';
import type { Eventually, Subject } from './subject.ts';
import { describeSymptom } from './symptom.ts';
import { drive, type Task } from './task.ts';
import { ValueEvidence } from './values/evidence.ts';

export interface Replay {
  readonly verdict: 'fails' | 'passes' | 'stale';
  /** What the arbitraries make of the example today; the stored text where they make nothing of it. */
  readonly printed: string;
  /** Where it fails: the `structure` to store with the example, beside this `printed`. */
  readonly structure?: string;
  readonly args: unknown[];
  readonly error?: unknown;
  readonly symptom?: Symptom;
}

/** Undefined for an example that cannot be read. */
export function treeOf(example: Pick<Example, 'tree'>): Tree | undefined {
  try {
    return decodeTree(example.tree);
  } catch (error) {
    if (error instanceof TreeFormatError) {
      return undefined;
    }
    throw error;
  }
}

/** What a tree stands for, without running it. */
export function realize(
  subject: Subject,
  tree: Tree,
): { args: unknown[]; printed: string; example: Example; notes: string[] } | undefined {
  const release = takeMathRandom();
  try {
    const executor = replayingExecutor(subject);
    const evidence = new ValueEvidence(subject.fastCheck);
    const built = executor.rebuild(tree, evidence);
    if (built === undefined) {
      return undefined;
    }
    const { args, input } = built;
    evidence.noteArguments(args);
    const printed = executor.printArguments(args);
    return {
      args,
      printed,
      notes: growthNotes(input.root),
      example: { version: 1, tree: encodeTree(tree), printed, structure: evidence.structure() },
    };
  } finally {
    release();
  }
}

/** Runs a stored example once. Only a run of the very value that was stored can pass. */
export function replayExample(subject: Subject, example: Example): Eventually<Replay> {
  return drive(replay(subject, example));
}

/** Planning costs more than a run does, and an ordinary test run replays many examples of the same arbitraries. */
const planners = new WeakMap<Subject['fastCheck'], ArbitraryPlanner>();

/** An example that outgrew an explicit size, before that was a limit, may be of a real bug. So it still runs. */
function replayingExecutor(subject: Subject): Executor {
  const planner =
    planners.get(subject.fastCheck) ?? new ArbitraryPlanner(subject.fastCheck, true, { outgrowsSizes: true });
  planners.set(subject.fastCheck, planner);
  return new Executor(subject, true, planner);
}

function* replay(subject: Subject, example: Example): Task<Replay> {
  const tree = treeOf(example);
  // Other tests may be running, so theirs stays random unless the example needs it seeded.
  const release = tree?.seed === 0 ? undefined : takeMathRandom();
  try {
    const executor = replayingExecutor(subject);
    const evidence = new ValueEvidence(subject.fastCheck);
    const built = tree && executor.rebuild(tree, evidence);
    const stale: Replay = { verdict: 'stale', printed: example.printed, args: [] };
    if (tree === undefined || built === undefined || built.state.misfit) {
      return stale;
    }
    evidence.noteArguments(built.args);
    const hasState = built.args.some((arg) => executor.hasState(arg));
    const printedBefore = hasState ? undefined : executor.printArguments(built.args);
    const ran = yield* executor.run(built);
    if (ran === undefined) {
      return stale;
    }
    const { result, args } = ran;
    const printed = printedBefore ?? executor.print(ran.input, args);
    if (result.status === 'failed') {
      const symptom = describeSymptom(subject, result.kind, result.error);
      return {
        verdict: 'fails',
        printed,
        structure: evidence.structure(),
        args,
        error: result.error,
        symptom,
      };
    }
    // An input that `fc.pre` now rejects is no longer one of the property's, which is not a fix either.
    const passes =
      result.status === 'passed' &&
      !built.state.misfit &&
      isSameValue({ ...example, root: tree.root }, { ...evidence.afterRun(), printed, root: ran.input.root });
    return { verdict: passes ? 'passes' : 'stale', printed, args };
  } finally {
    release?.();
  }
}

import type { Example } from '@longcheck/protocol/example';
import type { Symptom } from '@longcheck/protocol/finding';
import type { Tree } from '@longcheck/protocol/tree';
import { decodeTree, encodeTree, TreeFormatError } from '@longcheck/protocol/tree-codec';
import { Planner } from '../arbitraries/planner.ts';
import { Executor } from './executor.ts';
import { takeMathRandom } from './math-random.ts';
import type { Eventually, Subject } from './subject.ts';
import { describeSymptom } from './symptom.ts';
import { drive } from './task.ts';
import type { Task } from './task.ts';

export interface Replay {
  readonly verdict: 'fails' | 'passes' | 'stale';
  /** What the arbitraries make of the example today; the stored text where they make nothing of it. */
  readonly printed: string;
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
): { args: unknown[]; printed: string; example: Example } | undefined {
  const release = takeMathRandom();
  try {
    const executor = new Executor(subject);
    const args = executor.rebuild(tree)?.args;
    const printed = executor.printArguments(args ?? []);
    return args && { args, printed, example: { version: 1, tree: encodeTree(tree), printed } };
  } finally {
    release();
  }
}

/** Runs a stored example once. Only a run of the very value that was stored can pass. */
export function replayExample(subject: Subject, example: Example): Eventually<Replay> {
  return drive(replay(subject, example));
}

/** Planning costs more than a run does, and an ordinary test run replays many examples of the same arbitraries. */
const planners = new WeakMap<Subject['fastCheck'], Planner>();

function replayingExecutor(subject: Subject): Executor {
  const planner = planners.get(subject.fastCheck) ?? new Planner(subject.fastCheck, true);
  planners.set(subject.fastCheck, planner);
  return new Executor(subject, true, planner);
}

function* replay(subject: Subject, example: Example): Task<Replay> {
  const tree = treeOf(example);
  // Other tests may be running, so theirs stays random unless the example needs it seeded.
  const release = tree?.seed === 0 ? undefined : takeMathRandom();
  try {
    const executor = replayingExecutor(subject);
    const built = tree && executor.rebuild(tree);
    const stale: Replay = { verdict: 'stale', printed: example.printed, args: [] };
    if (built === undefined || built.state.misfit) {
      return stale;
    }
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
      return { verdict: 'fails', printed, args, error: result.error, symptom };
    }
    // A value with state prints what the run did with it, which a fix changes.
    const isSameValue = !built.state.misfit && (hasState || includesValue(printed, example.printed));
    // An input that `fc.pre` now rejects is no longer one of the property's, which is not a fix either.
    return { verdict: isSameValue && result.status === 'passed' ? 'passes' : 'stale', printed, args };
  } finally {
    release?.();
  }
}

/**
 * Whether every word, number and text of the old value is still in the new one. That allows for new fields
 * and for how each fast-check prints, and notices a `map` that now makes something else of the same choices.
 */
function includesValue(printed: string, stored: string): boolean {
  if (printed === stored) {
    return true;
  }
  const counts = new Map<string, number>();
  for (const token of tokensOf(printed)) {
    counts.set(token, (counts.get(token) ?? 0) + 1);
  }
  return tokensOf(stored).every((token) => {
    const left = counts.get(token) ?? 0;
    counts.set(token, left - 1);
    return left > 0;
  });
}

function tokensOf(printed: string): string[] {
  const withoutPrototypes = printed.replace(/__proto__:null|Object\.(assign|create\(null\))/g, '');
  return withoutPrototypes.match(/""|[^\s"[\]{}(),:]+/g) ?? [];
}

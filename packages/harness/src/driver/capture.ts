// Makes examples of the failures that fast-check itself finds.

import type { Random, Value } from 'fast-check';
import { biasOfRun } from '@longcheck/engine/stages/plain';
import type { Node } from '@longcheck/engine/tree/node';
import type { Finding } from '@longcheck/protocol/finding';
import { compareChoices } from '@longcheck/protocol/simpler';
import { HOLE, type Choice } from '@longcheck/protocol/tree';
import type { Arbitrary } from '../arbitraries/insides.ts';
import { ArbitraryPlanner } from '../arbitraries/planner.ts';
import { draftOfValue } from '../arbitraries/shrunk-draft.ts';
import { Executor, type Built } from './executor.ts';
import { findingOf, failingRunOf, type FailingRun } from './failing-run.ts';
import { freshSeed, takeMathRandom } from './math-random.ts';
import { treeOf } from './replay.ts';
import { shrinkFailure } from './shrink-failure.ts';
import type { Eventually, Subject } from './subject.ts';
import { drive, type Task } from './task.ts';

/** A failure that shows in half of all runs gets past these once in eight times. */
const CONFIRMING_RUNS = 3;
/** A failure that shows in half of all runs is missed by these once in a thousand times. */
const UNSEEDED_RUNS = 10;

/** Where fast-check took an input from. */
export interface InputSource {
  /** A clone of the Random that it generated with. */
  readonly random: Random;
  readonly runId: number | undefined;
}

/** What fast-check's run of an input did. */
export interface Observed {
  readonly error: unknown;
  readonly args: readonly unknown[];
}

/** `passes`: the input did not fail again. `seeding`: what shrinking made of it fails only while `Math.random` repeats itself. */
type Rerun = Finding | 'passes' | 'seeding';

function regenerate(executor: Executor, { random, runId }: InputSource): Built | undefined {
  const bias = runId === undefined ? undefined : biasOfRun(runId);
  const built = executor.build(HOLE, freshSeed(), 'capture', random.clone(), bias);
  return 'args' in built ? built : undefined;
}

function findingAt(executor: Executor, failingRun: FailingRun, origin: InputSource | undefined): Finding {
  return findingOf(executor, failingRun, { strategy: 'ordinary-run', runsToFind: (origin?.runId ?? 0) + 1 });
}

function asObserved(
  executor: Executor,
  built: Built,
  observed: Observed,
  origin?: InputSource,
): Finding | undefined {
  // What a scheduler or `fc.gen` draws during the run is known only from a run of our own.
  if (built.state.recordings !== undefined && built.args.some((arg) => executor.hasState(arg))) {
    return undefined;
  }
  const result = { status: 'failed', kind: 'falsified', error: observed.error } as const;
  const failingRun = failingRunOf(executor, executor.finish({ ...built, args: [...observed.args] }, result));
  return failingRun && findingAt(executor, failingRun, origin);
}

/** The input that fast-check generated, without running it. Undefined where that cannot be had. */
export function captureGenerated(
  subject: Subject,
  origin: InputSource,
  observed: Observed,
): Finding | undefined {
  const executor = new Executor(subject);
  const built = regenerate(executor, origin);
  return built && asObserved(executor, built, observed, origin);
}

/** An input that fast-check's shrinking made, without running it. Undefined unless it is built again as printed. */
export function captureShrunk(
  subject: Subject,
  { value, printed }: { readonly value: Value<unknown[]>; readonly printed: string },
  observed: Observed,
  origin: InputSource | undefined,
): Finding | undefined {
  const planner = new ArbitraryPlanner(subject.fastCheck, true);
  const executor = new Executor(subject, true, planner);
  const root = draftOfValue(planner, subject.arbitrary as Arbitrary, value.value_, value.context);
  const built = executor.rebuild({ root, seed: 0 });
  // A value with state, such as a list of commands, prints nothing before its run.
  const isSame =
    built !== undefined &&
    !built.args.some((arg) => executor.hasState(arg)) &&
    subject.fastCheck.stringify(built.args) === printed;
  return isSame ? asObserved(executor, built, observed, origin) : undefined;
}

/** Runs a failing input again, shrinks it until `isOutOfTime`, and confirms it. Without `shrunk`, the generated one. */
export function captureByRunning(
  subject: Subject,
  origin: InputSource,
  shrunk: Finding | undefined,
  isOutOfTime: () => boolean,
): Eventually<Rerun> {
  return drive(
    capture(new Executor(subject, false), origin, shrunk && treeOf(shrunk.example)?.root, isOutOfTime),
  );
}

function* capture(
  executor: Executor,
  origin: InputSource,
  root: Choice | undefined,
  isOutOfTime: () => boolean,
): Task<Rerun> {
  const release = takeMathRandom();
  let smallest: FailingRun;
  let finding: Finding;
  try {
    const built =
      root === undefined ? regenerate(executor, origin) : executor.rebuild({ root, seed: freshSeed() });
    const first = built && failingRunOf(executor, yield* executor.run(built));
    if (first === undefined) {
      return 'passes';
    }
    // Where one run uses up the time, a fresh process is left to confirm it.
    const isSlow = isOutOfTime();
    smallest = yield* shrinkFailingRun(executor, first, isOutOfTime);
    const reproducible = !isSlow && !(yield* someRun(executor, smallest, CONFIRMING_RUNS, 'differs'));
    finding = { ...findingAt(executor, smallest, origin), reproducible };
  } finally {
    release();
  }
  const failsByItself =
    smallest.input.seed === 0 || (yield* someRun(executor, smallest, UNSEEDED_RUNS, 'fails'));
  return failsByItself ? finding : 'seeding';
}

function* shrinkFailingRun(
  executor: Executor,
  first: FailingRun,
  isOutOfTime: () => boolean,
): Task<FailingRun> {
  let smallest = first;

  function* test(candidate: Built): Task<Node | undefined> {
    const failingRun = failingRunOf(executor, yield* executor.run(candidate));
    if (failingRun?.symptom.signature !== smallest.symptom.signature) {
      return undefined;
    }
    smallest = compareChoices(failingRun.input.root, smallest.input.root) < 0 ? failingRun : smallest;
    return failingRun.input.root;
  }
  yield* shrinkFailure(executor, first.input, { test, isOutOfTime });
  return smallest;
}

/** Whether one of a few more runs of the input fails as it did, or else does something else. */
function* someRun(
  executor: Executor,
  seen: FailingRun,
  runs: number,
  wanted: 'fails' | 'differs',
): Task<boolean> {
  for (let run = 0; run < runs; run++) {
    const built = executor.rebuild(seen.input);
    const again = built && failingRunOf(executor, yield* executor.run(built));
    if ((again?.symptom.signature === seen.symptom.signature) === (wanted === 'fails')) {
      return true;
    }
  }
  return false;
}

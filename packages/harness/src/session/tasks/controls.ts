import { Rng } from '@longcheck/engine/random';
import { biasOfRun } from '@longcheck/engine/stages/plain';
import { isOverrun } from '@longcheck/protocol/session/overruns';
import { HOLE } from '@longcheck/protocol/tree';
import { RandomEntropy, SIMPLEST } from '../../arbitraries/entropy.ts';
import { Executor } from '../../driver/executor.ts';
import type { Task } from '../../driver/task.ts';
import { now } from '../clock.ts';
import type { TaskFrame } from './task-frame.ts';

/** If half of a property's inputs pass, all of these fail once in a million times. */
const CONTROLS = 20;
/** For a property that discards most inputs, or has few. */
const MAX_ATTEMPTS = 500;
const MAX_MILLISECONDS = 10_000;
const MAX_PRINTED_CHARACTERS = 1000;

/** Runs ordinary inputs of the property, to compare a failing one with. `index` is that of no trial. */
export function* runControls(frame: TaskFrame, index: number): Task<void> {
  const executor = new Executor({ ...frame.subject, run: (args) => frame.runAllowingSetUp(args) }, false);
  const entropy = new RandomEntropy(new Rng(1));
  const deadline = now() + MAX_MILLISECONDS;
  const tried = new Set<string>();
  let judged = 0;
  for (let attempt = 0; attempt < MAX_ATTEMPTS && judged < CONTROLS && now() < deadline; attempt++) {
    const built = executor.build(HOLE, 0, 'search', attempt === 0 ? SIMPLEST : entropy, biasOfRun(attempt));
    if (!('args' in built)) {
      continue;
    }
    const printed = executor.printArguments(built.args).slice(0, MAX_PRINTED_CHARACTERS);
    // A value with state prints alike until it has run.
    if (tried.has(printed) && !built.args.some((arg) => executor.hasState(arg))) {
      continue;
    }
    tried.add(printed);
    frame.label = { index, tree: built.input };
    const result = (yield* executor.run(built))?.result;
    if (result === undefined || result.status === 'discarded') {
      continue;
    }
    judged++;
    const { wasSlowOnce } = frame;
    frame.outbox.send({
      type: 'control',
      propertyId: frame.subject.id,
      verdict: result.status === 'passed' ? 'passes' : 'fails',
      printed: executor.print(built.input, built.args).slice(0, MAX_PRINTED_CHARACTERS),
      wasSlowOnce,
      needs: frame.aftermath.needsOf(result.status === 'failed' ? result.error : undefined),
    });
    if (wasSlowOnce || (result.status === 'failed' && isOverrun(result.kind))) {
      return;
    }
  }
}

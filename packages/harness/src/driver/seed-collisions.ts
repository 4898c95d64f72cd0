import { failsTheSameWay } from '@longcheck/judge/symptoms';
import type { Symptom } from '@longcheck/protocol/finding';
import { isOverrun } from '@longcheck/protocol/session/overruns';
import type { Tree } from '@longcheck/protocol/tree';
import { after } from '../hook/eventually.ts';
import { Executor } from './executor.ts';
import {
  freshSeed,
  repeatsSeeds,
  setSeedingAside,
  stopRepeatingSeeds,
  wasMathRandomUsed,
} from './math-random.ts';
import type { RunResult, Subject } from './subject.ts';
import { describeSymptom } from './symptom.ts';
import { drive, type Task } from './task.ts';

/**
 * Code may count on `Math.random` never to repeat itself, as for the name of a new folder, and then a seed that
 * has run before makes it fail. The subject that this gives reports what the input does with unused numbers
 * instead, and from then on gives every run a new seed. `running` gives the tree of the run in progress.
 */
export function withoutSeedCollisions(subject: Subject, running: () => Tree | undefined): Subject {
  const genuine = new Set<string>();
  let executor: Executor | undefined;

  function symptomOf(result: RunResult | undefined): Symptom | undefined {
    return result?.status === 'failed' ? describeSymptom(subject, result.kind, result.error) : undefined;
  }

  function* runWith(tree: Tree): Task<RunResult | undefined> {
    executor ??= new Executor(subject);
    const built = executor.rebuild(tree);
    return built && (yield* executor.run(built))?.result;
  }

  /** It is a collision if a new seed fails in this way only the second time. */
  function* examine(result: RunResult, symptom: Symptom, { root }: Tree): Task<RunResult> {
    const recurs = (again: RunResult | undefined): boolean => {
      const other = symptomOf(again);
      return other !== undefined && failsTheSameWay(symptom, other);
    };
    const restoreSeeding = setSeedingAside();
    const tree = { root, seed: freshSeed() };
    const fresh = yield* runWith(tree);
    const isCollision = fresh !== undefined && !recurs(fresh) && recurs(yield* runWith(tree));
    restoreSeeding();
    if (!isCollision) {
      genuine.add(symptom.signature);
      return result;
    }
    stopRepeatingSeeds(tree.seed);
    return fresh;
  }

  function settle(result: RunResult): RunResult | Promise<RunResult> {
    const isInDoubt =
      result.status === 'failed' && !isOverrun(result.kind) && wasMathRandomUsed() && repeatsSeeds();
    const symptom = isInDoubt ? symptomOf(result) : undefined;
    const tree = symptom && running();
    return symptom === undefined || tree === undefined || genuine.has(symptom.signature)
      ? result
      : drive(examine(result, symptom, tree));
  }

  return { ...subject, run: (args) => after(subject.run(args), settle) };
}

import { rerun, type JudgedRun, type Steps } from '../attempt.ts';
import { hashOf } from '../tree/hash.ts';
import { replaceAll } from '../tree/places.ts';
import { MAX_FRESH_PROPOSALS, MAX_LATER_PROPOSALS } from '../tuning/solving.ts';
import { brokenIn } from './broken-edit.ts';
import type { SolverInput } from './solver.ts';
import { substitutions } from './substitutions.ts';

/** Wherever the input holds one operand of a comparison, runs it with the other in that place. */
export function* substituteOperands(problem: SolverInput): Steps {
  const { rng, input, places } = problem;
  const tried = new Set([hashOf(input.root)]);
  for (const { comparison, isFresh } of problem.chosen) {
    const proposals = substitutions(rng, places, comparison);
    for (const proposal of rng.sample(proposals, isFresh ? MAX_FRESH_PROPOSALS : MAX_LATER_PROPOSALS)) {
      const draft = replaceAll(input.root, proposal);
      const hash = hashOf(draft);
      if (tried.has(hash)) {
        continue;
      }
      tried.add(hash);
      const run = yield rerun(draft, 'replace-operand', input.seed, isFresh ? 'comparisons' : 'distances');
      if (isFresh && run?.gain === 'none') {
        problem.broken.push(...brokenIn(run, problem.comparisons));
        // A key that is now there shows in no branch until its value is right too.
        if (comparison.kind === 'missing-key' && hasKey(run, comparison.key)) {
          problem.keepForKey(comparison.key, run);
        }
      }
    }
  }
}

function hasKey({ status, observation }: JudgedRun, key: string): boolean {
  return status === 'passed' && !observation.comparisons.some((other) => 'key' in other && other.key === key);
}

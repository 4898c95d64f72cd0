import type { Steps } from '../attempt.ts';
import type { Entry } from '../feedback/entry.ts';
import type { Comparison } from '../observation.ts';
import type { Workbench } from './lane.ts';
import { Walk } from './walk.ts';

const STEPS = 400;

/**
 * The climb to `depth > 30` ends at 30, where the operands meet. The first input to stand on such a bound
 * gets a round of mutants, to take the last step. `tried` has the sites that have had theirs.
 */
export function* crossBounds(
  bench: Workbench,
  entry: Entry,
  comparisons: readonly Comparison[],
  tried: Set<number>,
): Steps {
  const before = tried.size;
  for (const comparison of comparisons) {
    const isOnBound = comparison.kind === 'order' && comparison.left === comparison.right;
    if (isOnBound && bench.feedback.distances.isOneSided(comparison.site)) {
      tried.add(comparison.site);
    }
  }
  const walk = new Walk(bench, entry);
  for (let step = 0; tried.size > before && step < STEPS; step++) {
    const attempt = walk.mutant('branches');
    const outcome = attempt && (yield attempt);
    if (attempt === undefined || outcome?.status === 'failed') {
      return;
    }
    walk.credit(outcome);
  }
}

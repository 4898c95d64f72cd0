import type { JudgedRun } from '../attempt.ts';
import type { Comparison } from '../observation.ts';
import type { Input } from '../tree/node.ts';

type Equality = Comparison & { readonly kind: 'equal' };

/** An edited input that fails a check which held before the edit. */
export interface BrokenEdit {
  readonly input: Input;
  readonly check: Equality;
  readonly before: readonly Comparison[];
}

function isEquality(comparison: Comparison): comparison is Equality {
  return comparison.kind === 'equal';
}

/** The first check, if any, that held wherever it was made before the edit, and no longer does in this traced run. */
export function brokenIn(run: JudgedRun, before: readonly Comparison[]): BrokenEdit[] {
  const equalities = before.filter(isEquality);
  const held = new Map<number, boolean>();
  for (const { site, left, right } of equalities) {
    held.set(site, held.get(site) !== false && left === right);
  }
  // Where the code wants a fixed value, the only repair is to undo the edit.
  const wanted = (site: number): unknown => equalities.find((earlier) => earlier.site === site)?.left;
  const check = run.observation.comparisons
    .filter(isEquality)
    .find(
      ({ site, left, right }) =>
        held.get(site) === true && left !== right && (typeof left !== 'string' || right !== wanted(site)),
    );
  return check === undefined || run.status === 'failed' ? [] : [{ input: run.input, check, before }];
}

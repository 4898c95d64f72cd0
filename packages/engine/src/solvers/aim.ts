import type { JudgedRun } from '../attempt.ts';
import type { Comparison } from '../observation.ts';
import { isWhole, subtract } from '../tree/numbers.ts';

/** A comparison of numbers, known again in another run by its site and its ordinal there. */
export interface Aim {
  readonly site: number;
  readonly ordinal: number;
  readonly gap: number;
  /** The bits in which the operands differ, where both are whole. */
  readonly bits: bigint | undefined;
}

function gapOf(comparison: Comparison | undefined): number | undefined {
  if (comparison === undefined || !('left' in comparison)) {
    return undefined;
  }
  const { left, right } = comparison;
  const gap = typeof left === 'string' || typeof right === 'string' ? NaN : Number(subtract(left, right));
  return Number.isFinite(gap) ? gap : undefined;
}

/** Undefined unless the comparison is of two different numbers. */
export function aimAt(comparisons: readonly Comparison[], comparison: Comparison): Aim | undefined {
  const gap = gapOf(comparison);
  const { site } = comparison;
  if (gap === undefined || gap === 0) {
    return undefined;
  }
  const operands = 'left' in comparison ? [comparison.left, comparison.right] : [];
  const [left, right] = operands.map((operand) =>
    typeof operand !== 'string' && isWhole(operand) ? BigInt(operand) : undefined,
  );
  const bits = left === undefined || right === undefined ? undefined : left ^ right;
  return { site, gap, bits, ordinal: comparisons.filter((other) => other.site === site).indexOf(comparison) };
}

export function gapAt(run: JudgedRun | undefined, aim: Aim): number | undefined {
  return gapOf(
    run?.observation.comparisons.filter((comparison) => comparison.site === aim.site)[aim.ordinal],
  );
}

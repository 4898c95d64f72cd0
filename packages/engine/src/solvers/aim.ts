// What the solvers of calculated operands share: they change one number, and see how a comparison moves.

import { rerun } from '../attempt.ts';
import type { JudgedRun, Steps } from '../attempt.ts';
import type { Comparison } from '../observation.ts';
import type { Input, NumberNode } from '../tree/node.ts';
import { isWhole, subtract, withValue } from '../tree/numbers.ts';
import type { Numeric } from '../tree/numbers.ts';
import { replace } from '../tree/places.ts';
import type { TreePlace } from '../tree/places.ts';

export const MAX_NUMBERS_NUDGED = 8;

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

/** Traces the input with another value for one number. No run is made where that is out of range. */
export function* runAt(
  input: Input,
  place: TreePlace<NumberNode>,
  value: Numeric,
): Steps<JudgedRun | undefined> {
  const draft = withValue(place.node, value);
  return draft && (yield rerun(replace(place, draft), 'descend', input.seed, 'comparisons'));
}

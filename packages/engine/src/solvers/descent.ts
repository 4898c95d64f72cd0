// Solves a comparison whose operand is calculated from the input: nudges each number to see which
// comparisons it moves, then follows the slope, and bisects once the operands have crossed.

import { rerun } from '../attempt.ts';
import type { Outcome, Steps } from '../attempt.ts';
import type { Comparison } from '../observation.ts';
import type { Rng } from '../random.ts';
import type { NumberNode } from '../tree/node.ts';
import { add, clamp, isSame, isWhole, stepFrom, subtract, withValue } from '../tree/numbers.ts';
import type { Numeric } from '../tree/numbers.ts';
import { replace } from '../tree/places.ts';
import type { Place } from '../tree/places.ts';
import { stepToMultiple } from './modular.ts';
import { repair } from './repair.ts';
import type { Traced } from './traced.ts';

const MAX_NUMBERS_NUDGED = 8;

/** Each nudge is this much larger than the last, to get past rounding such as milliseconds to years. */
const NUDGE_GROWTH = 128;
const MAX_NUDGES = 7;

/** A flip that ends the run before its comparison may have been right. Most are not, and a repair takes many runs. */
const CHANCE_TO_REPAIR_FLIP = 0.15;

const MAX_SLOPE_STEPS = 8;

/** Enough to close in on any 64-bit value, with a step along the slope between each two. */
const MAX_BRACKETED_STEPS = 96;

/** A comparison of numbers, known again in another run by its site and its turn there. */
export interface Aim {
  readonly site: number;
  readonly turn: number;
  readonly gap: number;
  /** The bits in which the operands differ, where both are whole. */
  readonly bits: bigint | undefined;
}

interface Point {
  readonly value: Numeric;
  readonly gap: number;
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
  return { site, gap, bits, turn: comparisons.filter((other) => other.site === site).indexOf(comparison) };
}

export function gapAt(comparisons: readonly Comparison[], aim: Aim): number | undefined {
  return gapOf(comparisons.filter((comparison) => comparison.site === aim.site)[aim.turn]);
}

/** `moduli` are those that the calculation may wrap around. */
export function* descend(rng: Rng, start: Traced, aims: readonly Aim[], moduli: readonly bigint[]): Steps {
  const open = new Set(aims);
  for (const place of rng.sample(start.places.numbers, MAX_NUMBERS_NUDGED)) {
    const { node } = place;
    const unmoved = new Set(open);
    for (const aim of open) {
      yield* flipBits(rng, start, place, aim);
    }
    for (const value of nudges(rng, node)) {
      if (unmoved.size === 0) {
        break;
      }
      const comparisons = (yield* runAt(start, place, value))?.observation.comparisons.slice() ?? [];
      for (const aim of unmoved) {
        const gap = gapAt(comparisons, aim);
        if (gap === undefined || gap === aim.gap) {
          continue;
        }
        unmoved.delete(aim);
        if (yield* follow(rng, start, place, aim, { value, gap })) {
          open.delete(aim);
        } else {
          yield* wrapAround(start, place, aim, { value, gap }, moduli);
        }
      }
    }
  }
}

/** Masks and exclusive ors have no slope, but the bits that are wrong can be flipped. */
function* flipBits(rng: Rng, start: Traced, place: Place<NumberNode>, aim: Aim): Steps {
  const { node } = place;
  if (aim.bits === undefined || node.kind === 'float') {
    return;
  }
  // The operand may be a field of a wide number, shifted down.
  for (const shift of node.shape.max > 0xff ? [0, 4 * rng.integer(1, 7)] : [0]) {
    const outcome = yield* runAt(start, place, BigInt(node.value) ^ (aim.bits << BigInt(shift)));
    if (
      outcome?.gain === 'none' &&
      !outcome.observation.comparisons.some(({ site }) => site === aim.site) &&
      rng.chance(CHANCE_TO_REPAIR_FLIP)
    ) {
      yield* repair(rng, start.comparisons, outcome);
    }
  }
}

function* nudges(rng: Rng, node: NumberNode): Generator<Numeric> {
  const magnitude = Math.abs(Number(node.value));
  const span = Number(node.shape.max) - Number(node.shape.min);
  let amount = node.kind === 'float' ? Math.max(magnitude, Math.min(1, span)) / 1024 : 1;
  let sign = rng.chance(0.5) ? 1 : -1;
  for (let count = 0; count < MAX_NUDGES && amount <= span && Number.isFinite(amount); count++) {
    // Each side in turn, since a nudge to one side may leave the range or take another path.
    sign = -sign;
    const value = add(node.value, sign * amount);
    yield isSame(value, clamp(node, value)) ? value : clamp(node, subtract(node.value, sign * amount));
    amount *= NUDGE_GROWTH;
  }
}

function* runAt(start: Traced, place: Place<NumberNode>, value: Numeric): Steps<Outcome | undefined> {
  const draft = withValue(place.node, value);
  return draft && (yield rerun(replace(place, draft), 'descend', start.input.seed, 'comparisons'));
}

/** Whether the operands were made to meet. */
function* follow(rng: Rng, start: Traced, place: Place<NumberNode>, aim: Aim, nudged: Point): Steps<boolean> {
  const { node } = place;
  let previous: Point = { value: node.value, gap: aim.gap };
  let latest = nudged;
  for (let step = 0; latest.gap !== 0; step++) {
    const isBracketed = Math.sign(latest.gap) !== Math.sign(previous.gap);
    const share = isBracketed && step % 2 === 1 ? 0.5 : latest.gap / (latest.gap - previous.gap);
    let value = between(node, latest.value, previous.value, share);
    if (isBracketed && (isSame(value, latest.value) || isSame(value, previous.value))) {
      value = between(node, latest.value, previous.value, 0.5);
    }
    const isStuck = isSame(value, latest.value) || isSame(value, previous.value);
    if (isStuck || step >= (isBracketed ? MAX_BRACKETED_STEPS : MAX_SLOPE_STEPS)) {
      return false;
    }
    const outcome = yield* runAt(start, place, value);
    const gap = gapAt(outcome?.observation.comparisons ?? [], aim);
    if (outcome !== undefined && step === 0) {
      yield* repair(rng, start.comparisons, outcome);
    }
    if (gap === undefined) {
      return false;
    }
    if (!isBracketed || Math.sign(gap) !== Math.sign(latest.gap)) {
      previous = latest;
    }
    latest = { value, gap };
  }
  // The comparison may be of order, and hold only just beyond the point where the operands meet.
  yield* runAt(start, place, stepFrom(node, latest.value, 1));
  yield* runAt(start, place, stepFrom(node, latest.value, -1));
  return true;
}

/** Hashes and `%` are straight lines that wrap around, so one unit step gives the slope to solve them with. */
function* wrapAround(
  start: Traced,
  place: Place<NumberNode>,
  aim: Aim,
  nudged: Point,
  moduli: readonly bigint[],
): Steps {
  const { node } = place;
  const slope = (nudged.gap - aim.gap) * Number(subtract(nudged.value, node.value));
  const isUnitStep = Math.abs(Number(subtract(nudged.value, node.value))) === 1;
  if (
    node.kind === 'float' ||
    !isUnitStep ||
    !Number.isSafeInteger(slope) ||
    !Number.isSafeInteger(aim.gap)
  ) {
    return;
  }
  for (const modulus of moduli) {
    const step = stepToMultiple(BigInt(slope), BigInt(aim.gap), modulus);
    for (const offset of step === undefined ? [] : [step, step - modulus]) {
      yield* runAt(start, place, add(node.value, offset));
    }
  }
}

/** The value that lies `share` of the way from `from` to `to`, within the node's range. */
function between(node: NumberNode, from: Numeric, to: Numeric, share: number): Numeric {
  const offset = Number(subtract(to, from)) * share;
  if (!Number.isFinite(offset)) {
    return from;
  }
  return clamp(
    node,
    node.kind === 'float' ? node.shape.round(Number(from) + offset) : add(from, Math.round(offset)),
  );
}

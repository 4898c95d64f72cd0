import type { Steps } from '../attempt.ts';
import type { Rng } from '../random.ts';
import type { NumberNode } from '../tree/node.ts';
import { add, clamp, isSame, stepFrom, subtract } from '../tree/numbers.ts';
import type { Numeric } from '../tree/numbers.ts';
import type { TreePlace } from '../tree/places.ts';
import { gapAt, MAX_NUMBERS_NUDGED, runAt } from './aim.ts';
import type { Aim } from './aim.ts';
import { brokenIn } from './broken-edit.ts';
import type { Problem } from './solver.ts';

/** Each nudge is this much larger than the last, to get past rounding such as milliseconds to years. */
const NUDGE_GROWTH = 128;
const MAX_NUDGES = 7;

const MAX_SLOPE_STEPS = 8;

/** Enough to close in on any 64-bit value, with a step along the slope between each two. */
const MAX_BRACKETED_STEPS = 96;

interface Point {
  readonly value: Numeric;
  readonly gap: number;
}

/** Nudges each number to see which comparisons it moves, follows the slope, and bisects once the operands cross. */
export function* followSlopes(problem: Problem): Steps {
  const { rng, input, places, aims } = problem;
  for (const place of rng.sample(places.numbers, MAX_NUMBERS_NUDGED)) {
    const unmoved = new Set(aims);
    for (const value of nudges(rng, place.node)) {
      if (unmoved.size === 0) {
        break;
      }
      const run = yield* runAt(input, place, value);
      for (const aim of unmoved) {
        const gap = gapAt(run, aim);
        if (gap === undefined || gap === aim.gap) {
          continue;
        }
        unmoved.delete(aim);
        if (yield* follow(problem, place, aim, { value, gap })) {
          aims.delete(aim);
        }
      }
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

/** Whether the operands were made to meet. */
function* follow(problem: Problem, place: TreePlace<NumberNode>, aim: Aim, nudged: Point): Steps<boolean> {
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
    const run = yield* runAt(problem.input, place, value);
    const gap = gapAt(run, aim);
    if (run !== undefined && step === 0) {
      problem.broken.push(...brokenIn(run, problem.comparisons));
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
  yield* runAt(problem.input, place, stepFrom(node, latest.value, 1));
  yield* runAt(problem.input, place, stepFrom(node, latest.value, -1));
  return true;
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

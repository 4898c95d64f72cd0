import type { Choice } from '@longcheck/protocol/tree';
import { rerun, type JudgedRun, type Steps } from '../attempt.ts';
import type { Rng } from '../random.ts';
import { editedText, type NumberNode } from '../tree/node.ts';
import { add, clamp, isSame, stepFrom, subtract, withValue, type Numeric } from '../tree/numbers.ts';
import { replace, type TreePlace } from '../tree/places.ts';
import * as solving from '../tuning/solving.ts';
import { aimAt, gapAt, type Aim } from './aim.ts';
import { brokenIn } from './broken-edit.ts';
import type { SolverInput } from './solver.ts';

const CODE_POINTS = { min: 0, max: 0x10ffff };

/** A number of the input, or the code of a character. */
interface Variable {
  readonly node: NumberNode;
  readonly place: TreePlace;
  /** What stands at the place with that value. Undefined where it is out of range. */
  draft(value: Numeric): Choice | undefined;
}

interface Point {
  readonly value: Numeric;
  readonly gap: number;
}

/** Nudges each variable to see which comparisons it moves, follows the slope, and bisects once the operands cross. */
export function* followSlopes(problem: SolverInput): Steps {
  const { rng, chosen, comparisons } = problem;
  const fresh = chosen.filter(({ isFresh }) => isFresh);
  const aims = new Set(
    fresh
      .flatMap(({ comparison }) => aimAt(comparisons, comparison) ?? [])
      .slice(0, solving.MAX_AIMS_OF_INPUT),
  );
  for (const variable of aims.size === 0 ? [] : variablesOf(problem)) {
    const { node } = variable;
    const unmoved = new Set(aims);
    for (const value of nudges(rng, node)) {
      if (unmoved.size === 0) {
        break;
      }
      const run = yield* runAt(problem, variable, value);
      for (const aim of unmoved) {
        const gap = gapAt(run, aim);
        if (gap === undefined || gap === aim.gap) {
          continue;
        }
        unmoved.delete(aim);
        // A mask or an exclusive or has no steady slope, but the bits that are wrong can be flipped.
        if (aim.bits !== undefined && node.kind !== 'float') {
          yield* runForRepair(problem, variable, BigInt(node.value) ^ aim.bits);
        }
        if (yield* follow(problem, variable, aim, { value, gap })) {
          aims.delete(aim);
        }
      }
    }
  }
}

function variablesOf({ rng, places }: SolverInput): Variable[] {
  const numbers = rng
    .sample(places.numbers, solving.MAX_NUMBERS_NUDGED)
    .map((place): Variable => ({ place, node: place.node, draft: (value) => withValue(place.node, value) }));
  const place = rng.pick(places.texts);
  if (place === undefined) {
    return numbers;
  }
  const { units, shape } = place.node;
  const characters = rng
    .sample([...units.entries()], solving.MAX_NUMBERS_NUDGED)
    .map(([at, unit]): Variable => {
      const node = { kind: 'integer', shape: CODE_POINTS, value: unit.codePointAt(0) ?? 0 } as const;
      const draft = (code: Numeric): Choice | undefined => {
        const other = withValue(node, code) ? String.fromCodePoint(Number(code)) : '';
        return shape.alphabet.indexOf(other) < 0 ? undefined : editedText(place.node, units.with(at, other));
      };
      return { place, node, draft };
    });
  return [...numbers, ...characters];
}

function* runAt({ input }: SolverInput, variable: Variable, value: Numeric): Steps<JudgedRun | undefined> {
  const draft = variable.draft(value);
  return draft && (yield rerun(replace(variable.place, draft), 'descend', input.seed, 'comparisons'));
}

/** For a step that may well be the solution, though it breaks a checksum. */
function* runForRepair(
  problem: SolverInput,
  variable: Variable,
  value: Numeric,
): Steps<JudgedRun | undefined> {
  const run = yield* runAt(problem, variable, value);
  problem.broken.push(...(run === undefined ? [] : brokenIn(run, problem.comparisons)));
  return run;
}

function* nudges(rng: Rng, node: NumberNode): Generator<Numeric> {
  const magnitude = Math.abs(Number(node.value));
  const span = Number(node.shape.max) - Number(node.shape.min);
  let amount = node.kind === 'float' ? Math.max(magnitude, Math.min(1, span)) / 1024 : 1;
  let sign = rng.chance(0.5) ? 1 : -1;
  for (let count = 0; count < solving.MAX_NUDGES && amount <= span && Number.isFinite(amount); count++) {
    // Each side in turn, since a nudge to one side may leave the range or take another path.
    sign = -sign;
    const value = add(node.value, sign * amount);
    yield isSame(value, clamp(node, value)) ? value : clamp(node, subtract(node.value, sign * amount));
    amount *= solving.NUDGE_GROWTH;
  }
}

/** Whether the operands were made to meet. */
function* follow(problem: SolverInput, variable: Variable, aim: Aim, nudged: Point): Steps<boolean> {
  const { node } = variable;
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
    if (isStuck || step >= (isBracketed ? solving.MAX_BRACKETED_STEPS : solving.MAX_SLOPE_STEPS)) {
      return false;
    }
    const gap = gapAt(yield* (step === 0 ? runForRepair : runAt)(problem, variable, value), aim);
    if (gap === undefined) {
      return false;
    }
    if (!isBracketed || Math.sign(gap) !== Math.sign(latest.gap)) {
      previous = latest;
    }
    latest = { value, gap };
  }
  // The comparison may be of order, and hold only just beyond the point where the operands meet.
  yield* runAt(problem, variable, stepFrom(node, latest.value, 1));
  yield* runAt(problem, variable, stepFrom(node, latest.value, -1));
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

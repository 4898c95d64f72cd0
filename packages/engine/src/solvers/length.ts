import type { Steps } from '../attempt.ts';
import { measuredLength, stretch } from '../mutators/stretch.ts';
import type { Comparison } from '../observation.ts';
import { CHANCE_OF_GREAT_LENGTH, LONGEST_ALWAYS_TRIED, MAX_LENGTH_OFFSET } from '../tuning/solving.ts';
import { brokenIn } from './broken-edit.ts';
import type { SolverInput } from './solver.ts';

/** Where an operand is the length of a sequence, brings the sequence to the other operand, and just past it. */
export function* matchLengths(problem: SolverInput): Steps {
  for (const { comparison, isFresh } of problem.chosen) {
    if (
      isFresh &&
      'left' in comparison &&
      typeof comparison.left !== 'string' &&
      comparison.left !== comparison.right
    ) {
      yield* matchLength(problem, comparison);
    }
  }
}

function* matchLength(problem: SolverInput, comparison: Comparison & { kind: 'equal' | 'order' }): Steps {
  const { rng, dictionary } = problem;
  const sides = [Number(comparison.left), Number(comparison.right)];
  const matches = problem.places.sequences.flatMap((place) =>
    sides.flatMap((have, side) => {
      const length = measuredLength(place.node);
      const wanted = length + (sides[1 - side] as number) - have;
      const offset = Math.abs(length - have);
      const isPlausible = offset <= MAX_LENGTH_OFFSET && Number.isInteger(wanted) && wanted >= 0;
      return isPlausible && place.node.kind !== 'draws'
        ? [{ place, wanted, offset, operand: sides[1 - side] as number }]
        : [];
    }),
  );
  const likeliest = rng.sample(matches, matches.length).sort((left, right) => left.offset - right.offset);
  const best = likeliest[rng.spread(Math.min(3, likeliest.length)) - 1];
  if (best === undefined || (best.offset > 0 && rng.chance(0.5))) {
    return;
  }
  const isWorthIt =
    best.wanted <= LONGEST_ALWAYS_TRIED || dictionary.everywhere.numbers.includes(best.operand);
  if (!isWorthIt && !rng.chance(CHANCE_OF_GREAT_LENGTH)) {
    return;
  }
  const beyond = comparison.kind === 'order' ? rng.below(2) : 0;
  const run = yield* stretch(rng, best.place, best.wanted + beyond, problem.input.seed);
  if (run !== undefined) {
    problem.broken.push(...brokenIn(run, problem.comparisons));
  }
}

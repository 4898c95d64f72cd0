// Solves a comparison whose operand is calculated from a character's code, as by `code - 48` or `code ^ key`.

import { rerun } from '../attempt.ts';
import type { JudgedRun, Steps } from '../attempt.ts';
import { editedText } from '../tree/node.ts';
import type { TextNode } from '../tree/node.ts';
import { replace } from '../tree/places.ts';
import type { TreePlace } from '../tree/places.ts';
import { gapAt } from './aim.ts';
import type { Problem, Traced } from './solver.ts';

const MAX_CHARACTERS_NUDGED = 8;
const LARGEST_CODE = 0x10ffff;

/** Nudges a few characters to see which moves a comparison, and then follows the slope or flips the wrong bits. */
export function* solveCharacters(start: Problem): Steps {
  const { rng, aims } = start;
  const place = aims.size === 0 ? undefined : rng.pick(start.places.texts);
  if (place === undefined) {
    return;
  }
  const { units } = place.node;
  const first = rng.below(Math.max(1, units.length - MAX_CHARACTERS_NUDGED + 1));
  for (let at = first; at < Math.min(units.length, first + MAX_CHARACTERS_NUDGED); at++) {
    const code = (units[at] as string).codePointAt(0) ?? 0;
    // Changing the lowest bit keeps a digit a digit, and nearly every letter a letter.
    const nudged = code ^ 1;
    const run = yield* runWith(start, place, at, nudged);
    for (const aim of aims) {
      const slope = ((gapAt(run, aim) ?? aim.gap) - aim.gap) / (nudged - code);
      if (slope !== 0) {
        const solutions = new Set([code - aim.gap / slope, code ^ Number(aim.bits ?? 0)]);
        solutions.delete(code);
        for (const solution of solutions) {
          yield* runWith(start, place, at, solution);
        }
      }
    }
  }
}

function* runWith(
  start: Traced,
  place: TreePlace<TextNode>,
  at: number,
  code: number,
): Steps<JudgedRun | undefined> {
  const { units, shape } = place.node;
  const unit = Number.isInteger(code) && code >= 0 && code <= LARGEST_CODE ? String.fromCodePoint(code) : '';
  if (shape.alphabet.indexOf(unit) < 0) {
    return undefined;
  }
  const draft = replace(place, editedText(place.node, units.with(at, unit)));
  return yield rerun(draft, 'descend', start.input.seed, 'comparisons');
}

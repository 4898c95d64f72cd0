// Finds the operand of a comparison in the input, and puts there what the code compared it with.

import { CODECS } from '../codecs/table.ts';
import type { Comparison, Operand } from '../observation.ts';
import { samplePattern } from '../patterns/sample.ts';
import type { Rng } from '../random.ts';
import { pick } from '../tree/node.ts';
import type { Proposal, TreePlaces } from '../tree/places.ts';
import { MAX_MEMBERS_TRIED, SAMPLES_OF_PATTERN } from '../tuning/solving.ts';
import { numberEdits, partEdits, textEdits } from './operand-edits.ts';

/** One proposal, without the cost of working out all the others. */
export function anySubstitution(rng: Rng, places: TreePlaces, comparison: Comparison): Proposal | undefined {
  if (comparison.kind === 'pattern') {
    return rng.pick(patternEdits(rng, places, comparison, rng.below(SAMPLES_OF_PATTERN)));
  }
  const member = comparison.kind === 'member' ? rng.pick(comparison.members) : undefined;
  return rng.pick(
    comparison.kind === 'member' && member !== undefined
      ? memberEdits(rng, places, comparison.value, member)
      : substitutions(rng, places, comparison),
  );
}

export function substitutions(rng: Rng, places: TreePlaces, comparison: Comparison): Proposal[] {
  switch (comparison.kind) {
    case 'equal':
    case 'order': {
      const { left, right } = comparison;
      const withNeighbours = comparison.kind === 'order';
      const forwards = exchanges(rng, places, left, right, withNeighbours);
      const found = [...forwards, ...exchanges(rng, places, right, left, withNeighbours)];
      return found.length > 0 || left === right ? found : guesses(rng, places, right);
    }
    case 'member':
      return rng
        .sample(comparison.members, MAX_MEMBERS_TRIED)
        .flatMap((member) => memberEdits(rng, places, comparison.value, member));
    case 'prefix':
    case 'suffix':
    case 'contains':
      return [
        ...partEdits(rng, places, comparison.kind, comparison.text, comparison.part),
        // The input may be the part that is looked for, as in `'0123456789'.includes(character)`.
        ...exchanges(rng, places, comparison.part, pieceOf(rng, comparison.text, comparison.kind), false),
      ];
    case 'pattern':
      return Array.from({ length: SAMPLES_OF_PATTERN }, (_, round) =>
        patternEdits(rng, places, comparison, round),
      ).flat();
    case 'missing-key':
      return CODECS.flatMap((codec) => codec.addKey?.(rng, places, comparison.key) ?? []);
  }
}

function memberEdits(rng: Rng, places: TreePlaces, value: Operand, member: Operand): Proposal[] {
  const found = exchanges(rng, places, value, member, false);
  if (found.length > 0) {
    return found;
  }
  // The collection may be the input, and the value what the code looks for in it.
  const backwards = exchanges(rng, places, member, value, false);
  return backwards.length > 0 ? backwards : guesses(rng, places, member);
}

/** Round 0 nearly matches, round 1 puts a match into the text, and the others replace the text with one. */
function patternEdits(
  rng: Rng,
  places: TreePlaces,
  comparison: Comparison & { kind: 'pattern' },
  round: number,
): Proposal[] {
  const sample = samplePattern(rng, comparison, round === 0);
  if (sample === undefined) {
    return [];
  }
  return round === 1
    ? partEdits(rng, places, 'contains', comparison.text, sample)
    : exchanges(rng, places, comparison.text, sample, false);
}

function pieceOf(rng: Rng, text: string, where: 'prefix' | 'suffix' | 'contains'): string {
  const length = rng.chance(0.6) ? Math.min(1, text.length) : rng.spread(text.length);
  const start = { prefix: 0, suffix: text.length - length, contains: rng.below(text.length - length + 1) }[
    where
  ];
  return text.slice(start, start + length);
}

function exchanges(
  rng: Rng,
  places: TreePlaces,
  have: Operand,
  want: Operand,
  withNeighbours: boolean,
): Proposal[] {
  if (have === want && !withNeighbours) {
    return [];
  }
  const proposals = pickEdits(places, have, want);
  if (typeof have === 'string' || typeof want === 'string') {
    return proposals.concat(textEdits({ rng, places, have: String(have), want: String(want) }));
  }
  return proposals.concat(numberEdits({ rng, places, have, want }, withNeighbours));
}

function pickEdits(places: TreePlaces, have: Operand, want: Operand): Proposal[] {
  const proposals: Proposal[] = [];
  for (const place of places.picks) {
    const { index, shape } = place.node;
    const wanted = shape.values[index] === have ? shape.values.indexOf(want) : -1;
    if (wanted >= 0) {
      proposals.push([[place, pick(wanted)]]);
    }
  }
  return proposals;
}

/** The operand is nowhere to be seen, so the wanted value is put anywhere that might hold it. */
function guesses(rng: Rng, places: TreePlaces, hint: Operand): Proposal[] {
  const candidates = places.all.filter(
    ({ node }) => node.kind === 'branch' || (node.kind === 'text' && typeof hint === 'string'),
  );
  return rng.sample(candidates, 3).map((place) => [[place, { kind: 'hole', hint }]]);
}

import { rerun } from '../attempt.ts';
import type { Outcome, Steps } from '../attempt.ts';
import type { Comparison } from '../observation.ts';
import type { Rng } from '../random.ts';
import { withValue } from '../tree/numbers.ts';
import { Places, replaceAll } from '../tree/places.ts';
import { substitutions } from './substitutions.ts';
import type { Proposal } from './substitutions.ts';

/** A length, a checksum over it, and one more. */
const MAX_REPAIRS_IN_A_ROW = 3;
const MAX_TRIES = 6;

function isEquality(
  comparison: Comparison,
): comparison is Comparison & { kind: 'equal'; left: unknown; right: unknown } {
  return comparison.kind === 'equal';
}

/** The first check that held wherever it was made before the edit, and no longer does. */
function brokenCheck(before: readonly Comparison[], after: readonly Comparison[]): Comparison | undefined {
  const held = new Map<number, boolean>();
  for (const { site, left, right } of before.filter(isEquality)) {
    held.set(site, held.get(site) !== false && left === right);
  }
  // Where the code wants a fixed value, the only repair is to undo the edit.
  const wanted = (site: number): unknown =>
    before.filter(isEquality).find((earlier) => earlier.site === site)?.left;
  return after
    .filter(isEquality)
    .find(
      ({ site, left, right }) =>
        held.get(site) === true && left !== right && (typeof left !== 'string' || right !== wanted(site)),
    );
}

/** A checksum that is stored nowhere, like a sum that must come to 0, is mended by any number that it covers. */
function offsets(rng: Rng, places: Places, broken: Comparison): Proposal[] {
  const place = rng.chance(0.5) ? places.numbers.at(-1) : rng.pick(places.numbers);
  const gap = 'left' in broken ? Number(broken.right) - Number(broken.left) : NaN;
  if (place?.node.kind !== 'integer' || !Number.isSafeInteger(gap)) {
    return [];
  }
  const { value, shape } = place.node;
  const size = shape.max - shape.min + 1;
  const wrapped = shape.min + ((((value - shape.min + gap) % size) + size) % size);
  return [[[place, { kind: 'integer', value: wrapped }]]];
}

/** The same for an exclusive or: the bits that are wrong are flipped in another number. */
function flips(rng: Rng, places: Places, broken: Comparison): Proposal[] {
  const bits = 'left' in broken && typeof broken.left === 'number' ? broken.left ^ Number(broken.right) : 0;
  return rng.sample(bits === 0 ? [] : places.numbers, 2).flatMap((place): Proposal[] => {
    const draft = place.node.kind === 'integer' ? withValue(place.node, place.node.value ^ bits) : undefined;
    return draft === undefined ? [] : [[[place, draft]]];
  });
}

/** After an edit, mends a length field or a checksum that the edit broke. The outcome must be of a traced run. */
export function* repair(rng: Rng, before: readonly Comparison[], edited: Outcome, depth = 1): Steps {
  const broken = brokenCheck(before, edited.observation.comparisons);
  if (broken === undefined || edited.status === 'failed') {
    return;
  }
  const { root, seed } = edited.input;
  const places = new Places(root);
  const proposals = [
    ...rng.sample(substitutions(rng, places, broken), MAX_TRIES),
    ...offsets(rng, places, broken),
    ...flips(rng, places, broken),
  ];
  for (const proposal of proposals) {
    const outcome = yield rerun(replaceAll(root, proposal), 'repair', seed, 'comparisons');
    const next = outcome && brokenCheck(before, outcome.observation.comparisons);
    if (
      outcome !== undefined &&
      next !== undefined &&
      next.site !== broken.site &&
      depth < MAX_REPAIRS_IN_A_ROW
    ) {
      yield* repair(rng, before, outcome, depth + 1);
    }
  }
}

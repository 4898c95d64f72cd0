import { rerun, type Steps } from '../attempt.ts';
import type { Rng } from '../random.ts';
import { numberEdit } from '../tree/numbers.ts';
import { replaceAll, TreePlaces, type Proposal } from '../tree/places.ts';
import { MAX_REPAIRS_IN_A_ROW, MAX_REPAIR_PROPOSALS } from '../tuning/solving.ts';
import { brokenIn, type BrokenEdit } from './broken-edit.ts';
import type { SolverInput } from './solver.ts';
import { substitutions } from './substitutions.ts';

/** Mends a length field or a checksum that an edit broke. */
export function* repairEdits({ rng, broken }: SolverInput): Steps {
  for (const edit of broken.splice(0)) {
    yield* repair(rng, edit, 1);
  }
}

function* repair(rng: Rng, { input, check, before }: BrokenEdit, depth: number): Steps {
  const places = new TreePlaces(input.root);
  const proposals = [
    ...rng.sample(substitutions(rng, places, check), MAX_REPAIR_PROPOSALS),
    ...offsets(rng, places, Number(check.right) - Number(check.left)),
    ...flips(rng, places, typeof check.left === 'number' ? check.left ^ Number(check.right) : 0),
  ];
  for (const proposal of proposals) {
    const run = yield rerun(replaceAll(input.root, proposal), 'repair', input.seed, 'comparisons');
    const [next] = run === undefined ? [] : brokenIn(run, before);
    if (next !== undefined && next.check.site !== check.site && depth < MAX_REPAIRS_IN_A_ROW) {
      yield* repair(rng, next, depth + 1);
    }
  }
}

/** A checksum that is stored nowhere, like a sum that must come to 0, is mended by any number that it covers. */
function offsets(rng: Rng, places: TreePlaces, gap: number): Proposal[] {
  const place = rng.chance(0.5) ? places.numbers.at(-1) : rng.pick(places.numbers);
  if (place?.node.kind !== 'integer' || !Number.isSafeInteger(gap)) {
    return [];
  }
  const { value, shape } = place.node;
  const size = shape.max - shape.min + 1;
  const wrapped = shape.min + ((((value - shape.min + gap) % size) + size) % size);
  return [[[place, { kind: 'integer', value: wrapped }]]];
}

/** The same for an exclusive or: the bits that are wrong are flipped in another number. */
function flips(rng: Rng, places: TreePlaces, bits: number): Proposal[] {
  return rng
    .sample(bits === 0 ? [] : places.numbers, 2)
    .map((place) => (place.node.kind === 'integer' ? numberEdit(place, place.node.value ^ bits) : []))
    .filter((edits) => edits.length > 0);
}

// Where the solver's inputs come from. Each is run once more, with its comparisons logged.

import { rerun, type Steps } from '../attempt.ts';
import type { Entry } from '../feedback/entry.ts';
import { pathOf } from '../feedback/feedback.ts';
import { freshItems } from '../mutators/items.ts';
import { lengthLimit } from '../mutators/mutator.ts';
import { brokenIn, type BrokenEdit } from '../solvers/broken-edit.ts';
import type { Traced } from '../solvers/solver.ts';
import { itemsOf, withItems } from '../tree/node.ts';
import { TreePlaces, replace } from '../tree/places.ts';
import { HEAVY_EFFORT } from '../tuning/effort.ts';
import { MAX_ADDED_COMPARISONS, MAX_KEPT_COMPARISONS, PADDING } from '../tuning/solving.ts';
import { pickParent } from './havoc.ts';
import type { SearchState } from './stage.ts';
import { Walk } from './walk.ts';

export function* traceEntry(state: SearchState, entry: Entry): Steps<Traced | undefined> {
  const { input } = entry;
  const run = yield rerun(input.root, 'trace', input.seed, 'comparisons');
  if (run === undefined) {
    return undefined;
  }
  const { comparisons } = run.observation;
  if (entry.path !== undefined) {
    state.stability.reruns++;
    state.stability.changed += Number(pathOf(run.observation) !== entry.path);
    entry.path = undefined;
  }
  entry.comparisons = state.rng.sample(comparisons, MAX_KEPT_COMPARISONS);
  state.dictionary.learn(entry.comparisons);
  return entry.effort < HEAVY_EFFORT ? { input, places: entry.places, comparisons } : undefined;
}

/**
 * A kept input is as short as it can be, so the code often reads past its end and compares `undefined`.
 * With a few more items those comparisons show. Returns the longer input with only them.
 */
export function* tracePadded(
  { rng }: SearchState,
  { input, places, comparisons }: Traced,
): Steps<Traced | undefined> {
  const place = rng.pick(places.sequences);
  const items = place && itemsOf(place.node);
  const room = place && items ? Math.min(PADDING, lengthLimit(place.node, true) - items.length) : 0;
  if (place === undefined || items === undefined || room === 0) {
    return undefined;
  }
  const draft = replace(place, withItems(place.node, items.concat(freshItems(rng, place.node, room))));
  const run = yield rerun(draft, 'trace', input.seed, 'comparisons');
  if (run === undefined) {
    return undefined;
  }
  const before = new Map<number, number>();
  for (const { site } of comparisons) {
    before.set(site, (before.get(site) ?? 0) + 1);
  }
  const added = run.observation.comparisons.filter(({ site }) => {
    const left = before.get(site) ?? 0;
    before.set(site, left - 1);
    return left <= 0;
  });
  return {
    input: run.input,
    places: new TreePlaces(run.input.root),
    comparisons: rng.sample(added, MAX_ADDED_COMPARISONS),
  };
}

/** With nothing new to work on: an old entry or a mutant of one, whose other values may show the way. A mutant may be added to `broken`. */
export function* traceAnother(state: SearchState, broken: BrokenEdit[]): Steps<Traced | undefined> {
  const parent = pickParent(state);
  if (parent === undefined || parent.comparisons === undefined || state.rng.chance(0.3)) {
    return parent && (yield* traceEntry(state, parent));
  }
  const attempt = new Walk(state, parent).mutant();
  const mutant = attempt && (yield attempt);
  if (!mutant || mutant.status === 'failed' || mutant.effort >= HEAVY_EFFORT) {
    return undefined;
  }
  const { input } = mutant;
  const run = yield rerun(input.root, 'trace', input.seed, 'comparisons');
  if (run === undefined) {
    return undefined;
  }
  broken.push(...brokenIn(run, parent.comparisons));
  return { input, places: new TreePlaces(input.root), comparisons: run.observation.comparisons };
}

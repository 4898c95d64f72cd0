// Where the solver's inputs come from. Each is run once more, with its comparisons logged.

import { HEAVY_EFFORT, rerun } from '../attempt.ts';
import type { Steps } from '../attempt.ts';
import type { Entry } from '../feedback/entry.ts';
import { pathOf } from '../feedback/feedback.ts';
import { freshItems } from '../mutators/items.ts';
import { lengthLimit } from '../mutators/mutator.ts';
import { repair } from '../solvers/repair.ts';
import type { Traced } from '../solvers/traced.ts';
import { itemsOf, withItems } from '../tree/node.ts';
import { Places, replace } from '../tree/places.ts';
import type { Workbench } from './lane.ts';
import { pickParent } from './mutate.ts';
import { Walk } from './walk.ts';

const PADDING = 2;
const MAX_ADDED_COMPARISONS = 6;

/** The comparisons remembered with an entry, for mutation. */
const MAX_KEPT_COMPARISONS = 128;

export function* traceEntry(bench: Workbench, entry: Entry): Steps<Traced | undefined> {
  const { input } = entry;
  const outcome = yield rerun(input.root, 'trace', input.seed, 'comparisons');
  if (outcome === undefined) {
    return undefined;
  }
  const comparisons = outcome.observation.comparisons.slice();
  if (entry.path !== undefined) {
    bench.stability.reruns++;
    bench.stability.changed += Number(pathOf(outcome.observation) !== entry.path);
    entry.path = undefined;
  }
  entry.comparisons = bench.rng.sample(comparisons, MAX_KEPT_COMPARISONS);
  bench.dictionary.learn(entry.comparisons);
  return entry.effort < HEAVY_EFFORT ? { input, places: entry.places, comparisons } : undefined;
}

/**
 * A kept input is as short as it can be, so the code often reads past its end and compares `undefined`.
 * With a few more items those comparisons show. Returns the longer input with only them.
 */
export function* tracePadded(
  { rng }: Workbench,
  { input, places, comparisons }: Traced,
): Steps<Traced | undefined> {
  const place = rng.pick(places.sequences);
  const items = place && itemsOf(place.node);
  const room = place && items ? Math.min(PADDING, lengthLimit(place.node, true) - items.length) : 0;
  if (place === undefined || items === undefined || room === 0) {
    return undefined;
  }
  const draft = replace(place, withItems(place.node, items.concat(freshItems(rng, place.node, room))));
  const outcome = yield rerun(draft, 'trace', input.seed, 'comparisons');
  if (outcome === undefined) {
    return undefined;
  }
  const before = new Map<number, number>();
  for (const { site } of comparisons) {
    before.set(site, (before.get(site) ?? 0) + 1);
  }
  const added = outcome.observation.comparisons.filter(({ site }) => {
    const left = before.get(site) ?? 0;
    before.set(site, left - 1);
    return left <= 0;
  });
  return {
    input: outcome.input,
    places: new Places(outcome.input.root),
    comparisons: rng.sample(added, MAX_ADDED_COMPARISONS),
  };
}

/** With nothing new to work on: an old entry or a mutant of one, whose other values may show the way. */
export function* traceAnother(bench: Workbench): Steps<Traced | undefined> {
  const parent = pickParent(bench);
  if (parent === undefined || parent.comparisons === undefined || bench.rng.chance(0.3)) {
    return parent && (yield* traceEntry(bench, parent));
  }
  const attempt = new Walk(bench, parent).mutant();
  const mutant = attempt && (yield attempt);
  if (!mutant || mutant.status === 'failed' || mutant.effort >= HEAVY_EFFORT) {
    return undefined;
  }
  const { input } = mutant;
  const outcome = yield rerun(input.root, 'trace', input.seed, 'comparisons');
  if (outcome === undefined) {
    return undefined;
  }
  const comparisons = outcome.observation.comparisons.slice();
  yield* repair(bench.rng, parent.comparisons, outcome);
  return { input, places: new Places(input.root), comparisons };
}

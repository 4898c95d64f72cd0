import { groupBy } from '@longcheck/protocol/group-by';
import { type Budget, hasTimeLeft, remainingOf } from './budget.ts';
import { secondsOf, type Share, shareOut, stretchTo, type Weighed } from './shares.ts';

/** Long enough to make a runner's start-up small, short enough for slices to share what they find. */
export const EQUAL_SLICE_SECONDS = 30;
/** In a file with hundreds of properties, a slice grows rather than giving each less than this. */
const SHORTEST_TURN_SECONDS = 0.5;
/** Time that others left unused is handed on evenly only where it is worth starting a runner for. */
const SHORTEST_EXTRA_SLICE_SECONDS = 1;
/** What floating point leaves of a share that was paid in full. */
const ROUNDING_SECONDS = 1e-9;

/** Equal shares are known from the start, so slices need not grow. The property that is furthest behind goes next. */
export function planEqually(properties: readonly Weighed[], budget: Budget, workers: number): Share[] {
  const remaining = remainingOf(budget);
  const owed = shareOut(properties, Math.min(remaining, properties.length * EQUAL_SLICE_SECONDS))
    .filter(({ seconds }) => seconds > ROUNDING_SECONDS)
    .toSorted((a, b) => a.property.weightedSeconds - b.property.weightedSeconds);
  // With fewer files than workers, a file's properties are spread over several runners.
  const fileCount = new Set(properties.map(({ file }) => file)).size;
  const largestGroup = fileCount < workers ? Math.ceil(properties.length / workers) : Infinity;
  const slices = [...groupBy(owed, ({ property }) => property.file).values()].map((inFile) => {
    const group = inFile.slice(0, largestGroup);
    const longest = Math.max(EQUAL_SLICE_SECONDS / group.length, SHORTEST_TURN_SECONDS);
    return group.map(({ property, seconds }) => ({ property, seconds: Math.min(seconds, longest) }));
  });
  const worthwhile = slices.find(
    (slice) => slice[0]?.property.turns === 0 || secondsOf(slice) >= SHORTEST_EXTRA_SLICE_SECONDS,
  );
  // What is too little to split goes to one file.
  const rest = hasTimeLeft(budget) ? (slices[0] ?? []) : [];
  return worthwhile ?? stretchTo(rest, Math.min(remaining, EQUAL_SLICE_SECONDS));
}

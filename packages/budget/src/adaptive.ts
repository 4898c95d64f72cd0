import { type Budget, hasTimeLeft, remainingOf } from './budget.ts';
import { secondsOf, type Share, shareOut, stretchTo, type Weighed } from './shares.ts';

/** Starting a test runner takes a second or two, which a slice of this length makes a few per cent. */
export const LONGEST_SLICE_SECONDS = 60;
const SHORTEST_SLICE_SECONDS = 10;
/** Below this, a turn goes on running the corpus. The property keeps its claim until it is worth more. */
const SHORTEST_TURN_SECONDS = 0.25;

/** A round is this share of the time given so far, so that little is ever staked on thin evidence. */
const ROUND_GROWTH = 0.5;
const SHORTEST_ROUND_SECONDS = 15;

/**
 * Weighted fair queueing. It looks one round ahead, works out what each property is owed by the end of it, and
 * runs the file that is owed most.
 */
export function planAdaptively(properties: readonly Weighed[], budget: Budget, workers: number): Share[] {
  if (!hasTimeLeft(budget)) {
    return [];
  }
  const remaining = remainingOf(budget);
  const fileCount = new Set(properties.map(({ file }) => file)).size;
  const round = clamp(
    ROUND_GROWTH * budget.grantedSeconds,
    SHORTEST_ROUND_SECONDS,
    fileCount * LONGEST_SLICE_SECONDS,
  );
  const owed = shareOut(properties, Math.min(round, remaining));
  const owedByFile = new Map<string, number>();
  for (const { property, seconds } of owed) {
    owedByFile.set(property.file, (owedByFile.get(property.file) ?? 0) + seconds);
  }
  const [file, fileSeconds = 0] = [...owedByFile].toSorted((a, b) => b[1] - a[1])[0] ?? [];
  // Towards the end, slices shorten so that the workers finish together.
  const wanted = clamp(
    Math.min(fileSeconds, remaining / workers),
    SHORTEST_SLICE_SECONDS,
    LONGEST_SLICE_SECONDS,
  );
  const length = remaining - wanted < SHORTEST_SLICE_SECONDS / 2 ? remaining : wanted;
  const turns = owed
    .filter(({ property }) => property.file === file)
    .toSorted((a, b) => b.seconds - a.seconds);
  const worthwhile = stretchTo(turns, length).filter(
    ({ seconds }, at) => at === 0 || seconds >= SHORTEST_TURN_SECONDS,
  );
  // With very many alike, none is worthwhile alone: those that are owed most share the slice.
  const crowd = turns.slice(0, Math.max(1, Math.floor(length / SHORTEST_TURN_SECONDS)));
  const keepsMost = secondsOf(worthwhile) >= length / 2;
  return stretchTo(keepsMost ? worthwhile : crowd, length);
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

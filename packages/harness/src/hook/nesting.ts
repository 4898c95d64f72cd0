import { isThenable } from './eventually.ts';
import type { Place } from './tests/tracker.ts';

/** The asynchronous runs of fast-check that one test has under way. */
interface Flights {
  count: number;
  /** No microtask has run since one began, so no predicate can be the caller: as in `Promise.all([…])`. */
  justBegun: boolean;
}

const flightsByTest = new WeakMap<object, Flights>();
let isInside = false;

function flightsAt(place: Place): Flights {
  const key = place.test?.definition ?? place.fileRun;
  const flights = flightsByTest.get(key) ?? { count: 0, justBegun: false };
  flightsByTest.set(key, flights);
  return flights;
}

export function isInsideFastCheck(): boolean {
  return isInside;
}

/** Whether a call here may come from an asynchronous predicate, which makes it part of another property. */
export function overlapsAnother(place: Place): boolean {
  const { count, justBegun } = flightsAt(place);
  return count > 0 && !justBegun;
}

/** Whether what the test's assertions record now can only come from one run of fast-check. */
export function runsAlone(place: Place): boolean {
  return flightsAt(place).count <= 1;
}

/** Runs something that calls predicates. What those ask of fast-check meanwhile is not caught. */
export function enclose(place: Place | undefined, action: () => unknown): unknown {
  const flights = place && flightsAt(place);
  if (flights?.justBegun === false) {
    flights.justBegun = true;
    void Promise.resolve().then(() => (flights.justBegun = false));
  }
  // Restored, not counted down: a run that V8 terminates skips the `finally` of each call inside it.
  const wasInside = isInside;
  isInside = true;
  try {
    const result = action();
    if (flights === undefined || !isThenable(result)) {
      return result;
    }
    flights.count += 1;
    // The derived promise is returned, so that a rejection that nobody awaits is still unhandled.
    return result.finally(() => (flights.count -= 1));
  } finally {
    isInside = wasInside;
  }
}

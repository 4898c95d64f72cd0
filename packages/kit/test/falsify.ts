import * as fc from 'fast-check';

/** Runs a property until it fails, and returns the shrunk failure. */
export async function falsify(property, parameters = {}) {
  const details = await fc.check(property, { seed: 1, numRuns: 1000, ...parameters });
  if (details.counterexample === null) throw new Error(`No failure in ${details.numRuns} runs`);
  const error = details.errorInstance as Error;
  return {
    error,
    headline: `${error.name}: ${error.message.split('\n')[0]}`,
    printed: fc.stringify(details.counterexample),
    counterexample: details.counterexample,
  };
}

/** For a rare failure whose shrinking is not the point. */
export const RARE = { numRuns: 20_000, endOnFailure: true };

export async function holds(property, numRuns = 100) {
  await fc.assert(property, { seed: 1, numRuns });
}

/** The events that a search would be told of while `work` runs. */
export async function eventsOf(work) {
  const sink = Symbol.for('longcheck.feedback');
  const events = new Set<string>();
  globalThis[sink] = { event: (label, value) => events.add(`${label}: ${value}`) };
  try {
    await work();
  } finally {
    delete globalThis[sink];
  }
  return [...events].sort();
}

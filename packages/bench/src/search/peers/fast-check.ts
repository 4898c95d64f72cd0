// Plain fast-check, with no limit on runs.
import { pathToFileURL } from 'node:url';
import * as fc from 'fast-check';
import { type BundledCase, printResult, readJob, RUNS_BETWEEN_CLOCK_READS, startClock } from './job.ts';

/** The same as Longcheck allows itself for one failure. */
const MAX_SHRINK_SECONDS = 5;

const { bundle, measure, seconds, seed } = readJob();
const { properties } = (await import(pathToFileURL(bundle).href)) as BundledCase;

for (const { name, property } of properties) {
  const elapsed = startClock(measure);
  const generate = property.generate.bind(property);
  const run = property.run.bind(property);
  const timeIsUp = new Error('The time is up');
  let runs = 0;
  // fast-check's own time limit would read the clock, or set a timer, for every run.
  property.generate = (random, runId) => {
    if (runs % RUNS_BETWEEN_CLOCK_READS === 0 && elapsed() > seconds) throw timeIsUp;
    runs++;
    return generate(random, runId);
  };
  if (measure === 'speed') property.run = (values) => (void run(values), null);
  // Two numbers that must stay close can take fast-check billions of steps. It then keeps what it has.
  if (measure === 'shrink') {
    let failedAt = Infinity;
    property.run = (values) => {
      const result = elapsed() - failedAt > MAX_SHRINK_SECONDS ? null : run(values);
      failedAt = result !== null && 'error' in result ? Math.min(failedAt, elapsed()) : failedAt;
      return result;
    };
  }
  try {
    const numRuns = Number.MAX_SAFE_INTEGER;
    const details = await fc.check(property, { seed, numRuns, endOnFailure: measure !== 'shrink' });
    printResult(name, runs, elapsed(), details.failed ? fc.stringify(details.counterexample) : undefined);
  } catch (error) {
    if (error !== timeIsUp) throw error;
    printResult(name, runs, elapsed());
  }
}

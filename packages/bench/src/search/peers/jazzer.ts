// The fuzz target for Jazzer.js: its bytes feed the property's own arbitraries.
import { createRequire } from 'node:module';
import * as fc from 'fast-check';
import { ByteRandom } from './byte-random.ts';
import { type BundledCase, printResult, readJob, RUNS_BETWEEN_CLOCK_READS, startClock } from './job.ts';

const { bundle, seconds } = readJob();
const { name, property } = (createRequire(bundle)(bundle) as BundledCase).properties[0]!;
const elapsed = startClock('find');
let runs = 0;

function judge(result: fc.PreconditionFailure | fc.PropertyFailure | null, values: unknown[]): void {
  const failed = result !== null && !fc.PreconditionFailure.isFailure(result);
  if (!failed && (runs % RUNS_BETWEEN_CLOCK_READS !== 0 || elapsed() < seconds)) return;
  printResult(name, runs, elapsed(), failed ? fc.stringify(values) : undefined);
  process.exit(0);
}

export function fuzz(bytes: Uint8Array): Promise<void> | void {
  runs++;
  const values = property.generate(new ByteRandom(bytes) as unknown as fc.Random).value;
  const result = property.run(values);
  return result instanceof Promise ? result.then((settled) => judge(settled, values)) : judge(result, values);
}

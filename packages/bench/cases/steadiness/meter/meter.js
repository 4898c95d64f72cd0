// Counts a property's runs from inside. The benchmark installs it as a package, so that it gets no probes.
import { appendFileSync } from 'node:fs';

const RUNS_BETWEEN_CLOCK_READS = 64;
const DOCUMENT = '{"a":[1,2,"x123",{"k":[true,null,1.5]}],"b":{"c":null,"d":"hello world"}}';
let runs = 0;
let written = Date.now();

/** The milliseconds of a fixed piece of work, which only the machine can change. V8 compiles none of it. */
function timeControl() {
  const began = performance.now();
  for (let round = 0; round < 500; round++) JSON.stringify(JSON.parse(DOCUMENT));
  return performance.now() - began;
}

export function countRun() {
  if (++runs % RUNS_BETWEEN_CLOCK_READS !== 0 || Date.now() - written < 100) return;
  written = Date.now();
  const bytes = process.memoryUsage.rss();
  const sample = { time: written, runs, bytes, control: timeControl(), process: process.pid };
  appendFileSync('samples.jsonl', `${JSON.stringify(sample)}\n`);
  runs = 0;
}

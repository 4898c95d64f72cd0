// Counts a property's runs from inside. The benchmark installs it as a package, so that it gets no probes.
import { appendFileSync } from 'node:fs';

const RUNS_BETWEEN_CLOCK_READS = 64;
let runs = 0;
let written = Date.now();

export function countRun() {
  if (++runs % RUNS_BETWEEN_CLOCK_READS !== 0 || Date.now() - written < 250) return;
  written = Date.now();
  const sample = { time: written, runs, bytes: process.memoryUsage.rss(), process: process.pid };
  appendFileSync('samples.jsonl', `${JSON.stringify(sample)}\n`);
  runs = 0;
}

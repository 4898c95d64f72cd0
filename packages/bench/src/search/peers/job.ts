import { writeSync } from 'node:fs';
import type { IRawProperty } from 'fast-check';
import type { Measure } from '../cases.ts';
import type { PropertyResult } from '../trials.ts';

export interface PeerJob {
  readonly bundle: string;
  readonly measure: Measure;
  readonly seconds: number;
  readonly seed: number;
}

export interface BundledCase {
  readonly properties: readonly { readonly name: string; readonly property: IRawProperty<unknown[]> }[];
}

export const RESULT_PREFIX = 'result: ';
/** Reading the clock on every run would slow a fast property. */
export const RUNS_BETWEEN_CLOCK_READS = 64;

export function readJob(): PeerJob {
  return JSON.parse(process.env.PEER_JOB ?? '') as PeerJob;
}

/**
 * Starts a clock of this process's own processor time, so that other work on the machine costs a peer no find.
 * Speed is a ratio, and goes by the wall clock as Longcheck's does.
 */
export function startClock(measure: Measure): () => number {
  if (measure === 'speed') {
    const began = performance.now();
    return () => (performance.now() - began) / 1000;
  }
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
}

export function printResult(property: string, runs: number, seconds: number, counterexample?: string): void {
  const failures =
    counterexample === undefined
      ? []
      : [{ kind: 'falsified', counterexample, reproducible: true, runsToFind: runs }];
  writeSync(
    1,
    `${RESULT_PREFIX}${JSON.stringify({ property, runs, seconds, failures } satisfies PropertyResult)}\n`,
  );
}

import type { Unpacked } from '../snapshots/layout.ts';

/** What one slice may use, in all its processes together. */
export interface Caps {
  readonly memoryMegabytes: number;
  readonly processes: number;
  /** Files written anywhere. They are kept in memory. */
  readonly diskMegabytes: number;
  /** Its events, and whatever the supervisor prints. */
  readonly outputMegabytes: number;
}

export const DEFAULT_CAPS: Caps = {
  memoryMegabytes: 4096,
  processes: 256,
  diskMegabytes: 1024,
  outputMegabytes: 512,
};

export const MEGABYTE = 1024 ** 2;

/** What the kernel keeps for a file, even an empty one. */
export const BYTES_PER_FILE = 1024;

/** The room for a slice's copy of the project's files, beside its cap. Each takes whole pages, in a folder. */
export function estimateCopy({ copied }: Unpacked): number {
  return copied === undefined ? 0 : copied.bytes + copied.files * (4096 + 2 * BYTES_PER_FILE);
}

/** The kernel counts threads. Node has a dozen, and a native bundler a few for each core. */
export function maxThreads(caps: Caps): number {
  return Math.max(1024, caps.processes * 8);
}

export type Cap = 'memory' | 'processes' | 'disk' | 'output';

export function describeCap(cap: Cap, caps: Caps): string {
  const excess = {
    memory: `used more than ${caps.memoryMegabytes} MB of memory`,
    processes: `ran more than ${caps.processes} processes or ${maxThreads(caps)} threads`,
    disk: `wrote more than ${caps.diskMegabytes} MB of files`,
    output: `reported more than ${caps.outputMegabytes} MB`,
  }[cap];
  return `The suite ${excess}, which is the sandbox's cap. Make it use less, or ask the operator for a higher cap.`;
}

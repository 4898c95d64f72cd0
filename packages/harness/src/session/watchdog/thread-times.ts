import { readFileSync, readlinkSync } from 'node:fs';

export interface ThreadTimes {
  readonly cpuMilliseconds: number;
  /** Spent ready to run while others had the cores. Only Linux tells it. */
  readonly queuedMilliseconds: number | undefined;
}

/** The file in which Linux keeps the calling thread's times, for any thread to read. */
export function ownTimesPath(): string | undefined {
  try {
    const path = `/proc/${readlinkSync('/proc/thread-self')}/schedstat`;
    // A kernel that does not keep them shows zeros.
    return readThreadTimes(path).cpuMilliseconds > 0 ? path : undefined;
  } catch {
    return undefined;
  }
}

/** Without a path, the whole process stands for the thread. */
export function readThreadTimes(path: string | undefined): ThreadTimes {
  if (path === undefined) {
    const { user, system } = process.cpuUsage();
    return { cpuMilliseconds: (user + system) / 1000, queuedMilliseconds: undefined };
  }
  const [cpu = 0, queued = 0] = readFileSync(path, 'ascii').split(' ').map(Number);
  return { cpuMilliseconds: cpu / 1e6, queuedMilliseconds: queued / 1e6 };
}

import { existsSync, readdirSync, readFileSync, statfsSync } from 'node:fs';
import { sum } from '@longcheck/protocol/sum';
import { BYTES_PER_FILE, type Cap, type Caps, maxThreads, MEGABYTE } from './caps.ts';
import { OWN_FILES } from './command.ts';

export interface SandboxUsage {
  readonly memoryBytes: number;
  readonly processes: number;
  readonly threads: number;
  readonly diskBytes: number;
}

/** Looks into a sandbox through its first process. Undefined while it is being set up, and once it has ended. */
export function measureSandbox(firstPid: number, writable: readonly string[]): SandboxUsage | undefined {
  const top = `/proc/${firstPid}/root`;
  try {
    if (!existsSync(`${top}${OWN_FILES}`)) {
      return undefined;
    }
    const pids = readdirSync(`${top}/proc`).filter((name) => /^\d+$/.test(name));
    const statuses = pids.map((pid) => readStatus(`${top}/proc/${pid}/status`));
    const total = (field: string): number => sum(statuses.map((status) => readField(status, field)));
    return {
      memoryBytes: 1024 * (total('RssAnon') + total('RssShmem') + total('VmSwap')),
      processes: pids.length,
      threads: total('Threads'),
      diskBytes: sum(writable.map((path) => measureDisk(`${top}${path}`))),
    };
  } catch {
    return undefined;
  }
}

/** `copiedBytes` is the room that the copy of the project's own files takes. */
export function findExcess(usage: SandboxUsage, caps: Caps, copiedBytes: number): Cap | undefined {
  if (usage.diskBytes - copiedBytes >= caps.diskMegabytes * MEGABYTE) {
    return 'disk';
  }
  if (usage.processes > caps.processes || usage.threads > maxThreads(caps)) {
    return 'processes';
  }
  return usage.memoryBytes > caps.memoryMegabytes * MEGABYTE ? 'memory' : undefined;
}

/** A suite can move a place away. That must not blind the watch to the rest, and the place keeps its own size. */
function measureDisk(path: string): number {
  try {
    const { bsize, blocks, bfree, files, ffree } = statfsSync(path);
    return (blocks - bfree) * bsize + (files - ffree) * BYTES_PER_FILE;
  } catch {
    return 0;
  }
}

function readStatus(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}

/** A process chooses its own name, which comes first and can hold any line break but a line feed. */
function readField(status: string, field: string): number {
  return Number(new RegExp(`\\n${field}:\\s+(\\d+)`).exec(status)?.[1] ?? 0);
}

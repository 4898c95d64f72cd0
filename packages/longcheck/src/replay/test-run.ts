import { randomUUID } from 'node:crypto';
import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { inProcessAdapters } from '@longcheck/runners/in-process/in-process-adapters';
import { codeOf } from '../errors.ts';
import { localPath, prepareLocalFolder } from '../local/files.ts';

/** `NAME:HOME`. It makes a process part of the run that started it, in whichever folder it works. */
export const RUN_VARIABLE = 'LONGCHECK_RUN';
/** No test run lasts longer. */
const KEEP_MILLISECONDS = 24 * 3600 * 1000;
/** Where a process id cannot be told from an earlier use of it, a run is forgotten after this long. */
const REUSED_ID_MILLISECONDS = 15 * 60 * 1000;

/** Taken before a test can install fake timers. */
export const now: () => number = Date.now;

function startOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8');
    return `${stat.slice(stat.lastIndexOf(')')).split(' ')[20]}-${boot.slice(0, 8)}`;
  } catch {
    return undefined;
  }
}

function removeIfOlder(folder: string, milliseconds: number): void {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats !== undefined && now() - stats.mtimeMs > milliseconds) {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A folder through which the processes of one ordinary test run agree who does what. It is made on first use. */
export class TestRun {
  /** The root whose `.longcheck/` has this folder, the cache and the outbox. */
  readonly home: string;
  readonly #name: string;
  readonly #mayBeOld: boolean;
  #folder: string | undefined;

  private constructor(home: string, name: string, mayBeOld: boolean) {
    this.home = home;
    this.#name = name;
    this.#mayBeOld = mayBeOld;
  }

  /** For `longcheck test`, however many runners its command starts. */
  static begin(root: string): TestRun {
    return new TestRun(root, randomUUID(), false);
  }

  /** Every runner starts its workers itself, as threads or as children, so a run is the runner's process. */
  static join(root: string, env: NodeJS.ProcessEnv): TestRun {
    const [, name, home] = /^([\w-]{1,64}):(.+)$/s.exec(env[RUN_VARIABLE] ?? '') ?? [];
    if (name !== undefined && home !== undefined) {
      return new TestRun(home, name, false);
    }
    const isChild =
      process.send !== undefined || inProcessAdapters.some((adapter) => adapter.isChildProcess?.(env));
    const pid = isMainThread && isChild ? process.ppid : process.pid;
    const start = startOf(pid);
    return new TestRun(root, `${pid}-${start ?? ''}`, start === undefined);
  }

  /** The value of `RUN_VARIABLE`. */
  get ticket(): string {
    return `${this.#name}:${this.home}`;
  }

  pathOf(file: string): string {
    this.#folder ??= this.#makeFolder();
    return join(this.#folder, file);
  }

  /** True in exactly one process of the run. */
  claim(task: string): boolean {
    const path = this.pathOf(task);
    try {
      writeFileSync(path, '', { flag: 'wx' });
      return true;
    } catch (error) {
      if (codeOf(error) === 'EEXIST') {
        return false;
      }
      throw error;
    }
  }

  /** Appends are atomic, so all processes read the same numbers in the same order. */
  append(list: string, number: number): number[] {
    appendFileSync(this.pathOf(list), `${number}\n`);
    return readFileSync(this.pathOf(list), 'utf8').trim().split('\n').map(Number);
  }

  #makeFolder(): string {
    const folder = localPath(this.home, 'runs', this.#name);
    if (this.#mayBeOld) {
      removeIfOlder(folder, REUSED_ID_MILLISECONDS);
    }
    prepareLocalFolder(this.home);
    if (mkdirSync(folder, { recursive: true }) !== undefined) {
      const runs = dirname(folder);
      readdirSync(runs).forEach((other) => removeIfOlder(join(runs, other), KEEP_MILLISECONDS));
    }
    return folder;
  }
}

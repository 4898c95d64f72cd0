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
import { codeOf } from '../errors.ts';
import { localPath, prepareLocalFolder } from '../local/files.ts';

/** `longcheck test` names its run, however many runners its command starts. */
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

/** Every runner starts its workers itself, as threads or as children, so a run is the runner's process. */
function nameRun(env: NodeJS.ProcessEnv): { name: string; unique: boolean } {
  const given = env[RUN_VARIABLE];
  if (given !== undefined && /^[\w-]{1,64}$/.test(given)) {
    return { name: given, unique: true };
  }
  const isWorker = isMainThread && (process.send !== undefined || env.NODE_TEST_CONTEXT !== undefined);
  const pid = isWorker ? process.ppid : process.pid;
  const start = startOf(pid);
  return { name: `${pid}-${start ?? ''}`, unique: start !== undefined };
}

/** A folder through which the processes of one ordinary test run agree who does what. */
export class TestRun {
  readonly folder: string;

  constructor(root: string, env: NodeJS.ProcessEnv) {
    const { name, unique } = nameRun(env);
    this.folder = localPath(root, 'runs', name);
    if (!unique) {
      removeIfOlder(this.folder, REUSED_ID_MILLISECONDS);
    }
    prepareLocalFolder(root);
    if (mkdirSync(this.folder, { recursive: true }) !== undefined) {
      const runs = dirname(this.folder);
      readdirSync(runs).forEach((other) => removeIfOlder(join(runs, other), KEEP_MILLISECONDS));
    }
  }

  /** True in exactly one process of the run. */
  claim(task: string): boolean {
    try {
      writeFileSync(join(this.folder, task), '', { flag: 'wx' });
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
    const path = join(this.folder, list);
    appendFileSync(path, `${number}\n`);
    return readFileSync(path, 'utf8').trim().split('\n').map(Number);
  }
}

function removeIfOlder(folder: string, milliseconds: number): void {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats !== undefined && now() - stats.mtimeMs > milliseconds) {
    rmSync(folder, { recursive: true, force: true });
  }
}

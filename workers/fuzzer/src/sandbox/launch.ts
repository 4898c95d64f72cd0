import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import type { Unpacked } from '../snapshots/layout.ts';
import type { Caps } from './caps.ts';
import { INFO_DESCRIPTOR, planSandbox, RUNTIME, SYSTEM_FILES } from './command.ts';
import { measureSandbox, type SandboxUsage } from './usage.ts';

/** How a worker runs suites. */
export interface Launcher {
  readonly sandboxed: boolean;
  readonly caps: Caps;
  /** Runs Node on the snapshot. `parameters` is given the path at which the runtime folder is seen. */
  launch(snapshot: Unpacked, file: string, parameters: (runtime: string) => string[]): Launched;
}

export interface Launched {
  readonly child: ChildProcessWithoutNullStreams;
  measure(): SandboxUsage | undefined;
  /** Ends it and all that it started. */
  kill(): void;
}

interface Options {
  readonly runtime: string;
  /** A private folder of the worker's. */
  readonly folder: string;
  readonly caps: Caps;
}

/** All of a suite's environment, beside its PATH and its folders. */
const ENVIRONMENT = { CI: 'true', LANG: 'C.UTF-8', NO_COLOR: '1' };
const SYSTEM_PATH = '/usr/bin:/bin:/usr/local/bin';

export function createSandboxLauncher({ runtime, folder, caps }: Options): Launcher {
  const etc = join(folder, 'etc');
  mkdirSync(etc, { recursive: true });
  for (const [name, content] of Object.entries(SYSTEM_FILES)) {
    writeFileSync(join(etc, name), content);
  }
  return {
    sandboxed: true,
    caps,
    launch(snapshot, file, parameters) {
      const program = ['env', `PATH=/opt/node/bin:${SYSTEM_PATH}`, 'node', ...parameters(RUNTIME)];
      const { command, writable } = planSandbox({ snapshot, file, runtime, etc, caps }, program);
      const child = spawn(command[0] ?? '', command.slice(1), {
        // Bubblewrap itself gets no more than the suite does, which can read its environment in /proc.
        env: { ...ENVIRONMENT, PATH: SYSTEM_PATH, HOME: '/tmp', TMPDIR: '/tmp' },
        stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
        cwd: '/',
        detached: true,
      });
      let info = '';
      (child.stdio[INFO_DESCRIPTOR] as Readable)
        .setEncoding('utf8')
        .on('data', (text: string) => (info += text));
      return {
        child,
        measure() {
          const firstPid = /"child-pid": *(\d+)\D/.exec(info)?.[1];
          return firstPid === undefined ? undefined : measureSandbox(Number(firstPid), writable);
        },
        kill: () => signalGroup(child, 'SIGKILL'),
      };
    },
  };
}

/** The supervisor needs a moment to end the test processes, which are in a group of their own. */
const GRACE_MILLISECONDS = 2000;

/** For trusted suites only: they run as the worker's user, in the cached snapshot itself. */
export function createPlainLauncher({ runtime, folder, caps }: Options): Launcher {
  return {
    sandboxed: false,
    caps,
    launch(snapshot, _file, parameters) {
      const scratch = mkdtempSync(join(folder, 'scratch-'));
      const child = spawn(process.execPath, parameters(runtime), {
        env: {
          ...ENVIRONMENT,
          PATH: `${dirname(process.execPath)}:${SYSTEM_PATH}`,
          HOME: scratch,
          TMPDIR: scratch,
        },
        cwd: join(snapshot.folder, 'files', snapshot.root),
        detached: true,
      });
      child.on('close', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
      return {
        child,
        measure: () => undefined,
        kill() {
          signalGroup(child, 'SIGTERM');
          setTimeout(() => signalGroup(child, 'SIGKILL'), GRACE_MILLISECONDS).unref();
        },
      };
    },
  };
}

export function isRunning(child: ChildProcessWithoutNullStreams): boolean {
  return child.exitCode === null && child.signalCode === null;
}

function signalGroup(child: ChildProcessWithoutNullStreams, signal: NodeJS.Signals): void {
  if (child.pid !== undefined && isRunning(child)) {
    try {
      process.kill(-child.pid, signal);
    } catch {
      // It has just ended by itself.
    }
  }
}

import { spawn, type ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunnerCommand } from '@longcheck/runners/command';
import { BoundedOutput } from './bounded-output.ts';
import { killTree } from './kill-tree.ts';

/** A process that has left the group can hold the pipes open for ever. */
const LAST_OUTPUT_MILLISECONDS = 500;

export interface Exit {
  readonly clean: boolean;
  readonly signal: string | null;
  /** Ends the sentence "The test runner …". */
  readonly how: string;
}

/** Each is in a group of its own, so it would outlive a caller that exits in the middle of a slice. */
const running = new Set<RunnerProcess>();

function killAll(): void {
  running.forEach((runner) => runner.kill());
}

/** A test runner, with all the processes that it starts. */
export class RunnerProcess {
  readonly output = new BoundedOutput();
  exit: Exit | undefined;
  readonly #child: ChildProcess;
  readonly #closed: Promise<unknown>;

  constructor({ command: [program = '', ...words], cwd, env }: RunnerCommand) {
    // A group of its own, so that one signal reaches the runner's workers too.
    const detached = process.platform !== 'win32';
    const child = spawn(program, words, { cwd, env, detached, stdio: ['ignore', 'pipe', 'pipe'] });
    this.#child = child;
    this.#closed = new Promise((resolve) => child.once('close', resolve));
    child.stdout.on('data', (chunk: Buffer) => this.output.add(chunk));
    child.stderr.on('data', (chunk: Buffer) => this.output.add(chunk));
    child.once('error', (error) => {
      this.exit ??= { clean: false, signal: null, how: `could not be started (${error.message})` };
    });
    child.once('exit', (status, signal) => {
      const how = signal === null ? `exited with status ${status}` : `was killed by ${signal}`;
      this.exit ??= { clean: status === 0, signal, how };
    });
    if (running.size === 0) {
      process.on('exit', killAll);
    }
    running.add(this);
  }

  kill(): void {
    if (this.#child.pid !== undefined) {
      killTree(this.#child.pid, this.exit === undefined);
    }
  }

  /** Kills whatever is left, and takes the last of its output. */
  async end(): Promise<void> {
    this.kill();
    running.delete(this);
    if (running.size === 0) {
      process.off('exit', killAll);
    }
    const waiting = new AbortController();
    await Promise.race([
      this.#closed,
      sleep(LAST_OUTPUT_MILLISECONDS, undefined, { signal: waiting.signal }),
    ]);
    waiting.abort();
    this.#child.stdout?.destroy();
    this.#child.stderr?.destroy();
  }
}

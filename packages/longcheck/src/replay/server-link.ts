import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { connectionKey } from '../local/cache.ts';
import { isRecord, readJson } from '../local/files.ts';
import { builtFile } from '../project/runtime.ts';
import type { Connection } from '../server/connection.ts';
import { now, type TestRun } from './test-run.ts';

/** A run waits at most two seconds in all. The rest is for noticing that the time is up. */
const WAIT_MILLISECONDS = 1900;
const POLL_MILLISECONDS = 5;

export type SyncMode = 'fetch' | 'send';

/** What the program `sync.cjs` leaves for the run. */
export interface SyncOutcome {
  readonly problem: string | null;
}

/**
 * The server, for an ordinary test run. A preload cannot await, so another process does the talking, once for
 * the whole run, and the test processes only wait for a file.
 */
export class ServerLink {
  readonly #connection: Connection;
  readonly #run: TestRun;
  readonly #env: NodeJS.ProcessEnv;
  readonly #fetchTask: string;

  constructor(connection: Connection, run: TestRun, env: NodeJS.ProcessEnv) {
    this.#connection = connection;
    this.#run = run;
    this.#fetchTask = `fetch-${connectionKey(connection)}`;
    // The project's preloads and coverage settings are not for this process.
    const options = env.NODE_OPTIONS?.match(/--use-(?:system-ca|openssl-ca|env-proxy)\b/g) ?? [];
    this.#env = { ...env, NODE_OPTIONS: options.join(' '), NODE_V8_COVERAGE: '' };
  }

  /** Brings the cache up to date, or gives up at a deadline that all processes of the run share. */
  fetch(): void {
    if (this.#run.claim(this.#fetchTask)) {
      this.#start('fetch', this.#fetchTask);
    }
    if (this.#readOutcome(this.#fetchTask) === undefined) {
      const [began = 0] = this.#run.append('waits', now());
      this.#await(this.#fetchTask, began, WAIT_MILLISECONDS);
      if (this.#run.claim('wait-counted')) {
        this.#run.append('spent', now() - began);
      }
    }
  }

  /** Why the cache is not fresh, if it is not. */
  problem(): string | undefined {
    const outcome = this.#readOutcome(this.#fetchTask);
    return outcome === undefined
      ? `The server at ${this.#connection.url} did not answer within 2 s.`
      : (outcome.problem ?? undefined);
  }

  /** Waits with what is left of the two seconds, because a CI machine may be gone a moment after the run. */
  sendOutbox(): void {
    if (this.#readOutcome(this.#fetchTask)?.problem) {
      return;
    }
    const task = `send-${randomUUID()}`;
    const spent = this.#run.append('spent', 0).reduce((total, milliseconds) => total + milliseconds, 0);
    const began = now();
    this.#run.claim(task);
    this.#start('send', task);
    this.#await(task, began, WAIT_MILLISECONDS - spent);
    this.#run.append('spent', now() - began);
  }

  #start(mode: SyncMode, task: string): void {
    const args = [builtFile('sync.cjs'), mode, this.#run.home, this.#run.pathOf(task)];
    spawn(process.execPath, args, { env: this.#env, stdio: 'ignore', windowsHide: true })
      // The wait ends by itself.
      .on('error', () => undefined)
      .unref();
  }

  #await(task: string, began: number, milliseconds: number): void {
    const cell = new Int32Array(new SharedArrayBuffer(4));
    while (this.#readOutcome(task) === undefined && Math.abs(now() - began) < milliseconds) {
      Atomics.wait(cell, 0, 0, POLL_MILLISECONDS);
    }
  }

  /** The file that claims a task is empty, and so not JSON, until the task has ended. */
  #readOutcome(task: string): SyncOutcome | undefined {
    const value = readJson(this.#run.pathOf(task));
    return isRecord(value)
      ? { problem: typeof value.problem === 'string' ? value.problem : null }
      : undefined;
  }
}

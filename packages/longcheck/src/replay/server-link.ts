import { spawn, spawnSync } from 'node:child_process';
import { connectionKey } from '../local/cache.ts';
import { isRecord, readJson } from '../local/files.ts';
import { builtFile } from '../project/runtime.ts';
import type { Connection } from '../server/connection.ts';
import { now } from './test-run.ts';
import type { TestRun } from './test-run.ts';

/** A run waits at most two seconds in all. The rest is for noticing that the time is up. */
const WAIT_MILLISECONDS = 1900;
const POLL_MILLISECONDS = 5;
/** Starting Node takes about this long. */
const SHORTEST_SEND_MILLISECONDS = 50;

/** What the program `sync.cjs` leaves for the run. */
export interface FetchOutcome {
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
  /** The claim of the fetch. Its file is empty, and so not JSON, until the fetch has ended. */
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
      const args = [builtFile('sync.cjs'), this.#run.home, this.#run.pathOf(this.#fetchTask)];
      spawn(process.execPath, args, { env: this.#env, stdio: 'ignore', windowsHide: true })
        // The wait ends by itself, and the run says so.
        .on('error', () => undefined)
        .unref();
    }
    if (this.#readOutcome() !== undefined) {
      return;
    }
    const [began = 0] = this.#run.append('waits', now());
    const cell = new Int32Array(new SharedArrayBuffer(4));
    while (this.#readOutcome() === undefined && Math.abs(now() - began) < WAIT_MILLISECONDS) {
      Atomics.wait(cell, 0, 0, POLL_MILLISECONDS);
    }
    if (this.#run.claim('wait-counted')) {
      this.#run.append('spent', now() - began);
    }
  }

  /** Why the cache is not fresh, if it is not. */
  problem(): string | undefined {
    const outcome = this.#readOutcome() ?? {
      problem: `The server at ${this.#connection.url} did not answer within 2 s.`,
    };
    return outcome.problem ?? undefined;
  }

  /** Sends the outbox now, because a CI machine may be gone a moment after the run. */
  sendOutbox(): void {
    const spent = this.#run.append('spent', 0).reduce((total, milliseconds) => total + milliseconds, 0);
    const timeout = WAIT_MILLISECONDS - spent;
    if (this.problem() === undefined && timeout >= SHORTEST_SEND_MILLISECONDS) {
      const began = now();
      const args = [builtFile('sync.cjs'), this.#run.home];
      spawnSync(process.execPath, args, { env: this.#env, stdio: 'ignore', timeout, killSignal: 'SIGKILL' });
      this.#run.append('spent', now() - began);
    }
  }

  #readOutcome(): FetchOutcome | undefined {
    const value = readJson(this.#run.pathOf(this.#fetchTask));
    return isRecord(value)
      ? { problem: typeof value.problem === 'string' ? value.problem : null }
      : undefined;
  }
}

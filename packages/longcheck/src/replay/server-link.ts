import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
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
 * The server, for an ordinary test run. `fc.assert` can be synchronous, so another process does the talking, once
 * for the whole run, and the test processes only wait for a file.
 */
export class ServerLink {
  readonly #root: string;
  readonly #connection: Connection;
  readonly #run: TestRun;
  readonly #env: NodeJS.ProcessEnv;
  readonly #fetchTask: string;

  constructor(root: string, connection: Connection, run: TestRun, env: NodeJS.ProcessEnv) {
    this.#root = root;
    this.#connection = connection;
    this.#run = run;
    this.#fetchTask = `fetch-${connectionKey(connection)}`;
    // The project's preloads and coverage settings are not for this process.
    const options = env.NODE_OPTIONS?.match(/--use-(?:system-ca|openssl-ca|env-proxy)\b/g) ?? [];
    this.#env = { ...env, NODE_OPTIONS: options.join(' '), NODE_V8_COVERAGE: '' };
  }

  /** The claim of the fetch. It is empty, and so not JSON, until the fetch has ended. */
  get #outcomePath(): string {
    return join(this.#run.folder, this.#fetchTask);
  }

  /** Starts the fetch, unless another process has, so that it overlaps with loading the tests. */
  start(): void {
    if (this.#run.claim(this.#fetchTask)) {
      const args = [builtFile('sync.cjs'), this.#root, this.#outcomePath];
      spawn(process.execPath, args, { env: this.#env, stdio: 'ignore', windowsHide: true })
        // The wait below ends by itself, and says so.
        .on('error', () => undefined)
        .unref();
    }
  }

  /** Gives the reason why the cache is not fresh, if it is not. All processes share one deadline. */
  awaitFetch(): string | undefined {
    let outcome = this.#readOutcome();
    if (outcome === undefined) {
      const [began = 0] = this.#run.append('waits', now());
      const cell = new Int32Array(new SharedArrayBuffer(4));
      const pending = now() - began < WAIT_MILLISECONDS;
      while (outcome === undefined && Math.abs(now() - began) < WAIT_MILLISECONDS) {
        Atomics.wait(cell, 0, 0, POLL_MILLISECONDS);
        outcome = this.#readOutcome();
      }
      if (pending && this.#run.claim('wait-counted')) {
        this.#run.append('spent', now() - began);
      }
    }
    if (outcome === undefined) {
      return `The server at ${this.#connection.url} did not answer within 2 s.`;
    }
    return outcome.problem ?? undefined;
  }

  /** Sends the outbox now, because a CI machine may be gone a moment after the run. */
  sendOutbox(): void {
    const spent = this.#run.append('spent', 0).reduce((total, milliseconds) => total + milliseconds, 0);
    const timeout = WAIT_MILLISECONDS - spent;
    if (this.#readOutcome()?.problem === null && timeout >= SHORTEST_SEND_MILLISECONDS) {
      const began = now();
      const args = [builtFile('sync.cjs'), this.#root];
      spawnSync(process.execPath, args, { env: this.#env, stdio: 'ignore', timeout, killSignal: 'SIGKILL' });
      this.#run.append('spent', now() - began);
    }
  }

  #readOutcome(): FetchOutcome | undefined {
    const value = readJson(this.#outcomePath);
    return isRecord(value)
      ? { problem: typeof value.problem === 'string' ? value.problem : null }
      : undefined;
  }
}

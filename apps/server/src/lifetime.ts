import { once } from 'node:events';

/** npm passes Ctrl-C on, so one press arrives twice. */
const SECOND_PRESS_MILLISECONDS = 1000;

/** The parts of a running command, which stop in the reverse of the order in which they started. */
export class Lifetime {
  readonly #stopping = new AbortController();
  readonly #hurry = new AbortController();
  readonly #steps: (() => unknown)[] = [];
  #failure: unknown;

  /** Aborts when the command should stop. */
  readonly stopping = this.#stopping.signal;
  /** Aborts when it should no longer wait for work in progress. */
  readonly hurry = this.#hurry.signal;

  /** Runs a command and then stops its parts, however it ended. */
  static async run(command: (lifetime: Lifetime) => Promise<void>): Promise<void> {
    const lifetime = new Lifetime();
    const note = (error: unknown): void => lifetime.fail(error);
    await command(lifetime).catch(note);
    for (const step of lifetime.#steps.reverse()) {
      await Promise.resolve().then(step).catch(note);
    }
    if (lifetime.#failure !== undefined) {
      throw lifetime.#failure;
    }
  }

  atEnd(step: () => unknown): void {
    this.#steps.push(step);
  }

  fail(error: unknown): void {
    this.#failure ??= error;
    this.#stopping.abort();
    this.#hurry.abort();
  }

  /** A signal starts the stop. It hurries after `drainSeconds`, or at Ctrl-C, and a second Ctrl-C ends it at once. */
  stopOnSignals(drainSeconds: number): void {
    // Postgres and the sandboxes end by themselves when this process does.
    process.once('SIGINT', () => {
      setTimeout(() => process.on('SIGINT', () => process.exit(130)), SECOND_PRESS_MILLISECONDS).unref();
    });
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) {
      process.on(signal, () => {
        this.#stopping.abort();
        setTimeout(() => this.#hurry.abort(), signal === 'SIGTERM' ? drainSeconds * 1000 : 0).unref();
      });
    }
  }

  async untilStopping(): Promise<void> {
    if (!this.stopping.aborted) {
      await once(this.stopping, 'abort');
    }
  }
}

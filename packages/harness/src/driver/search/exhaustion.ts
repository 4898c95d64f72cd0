import type { Attempt } from '@longcheck/engine/attempt';
import { pathOf } from '@longcheck/engine/feedback/feedback';
import { Sweep } from '@longcheck/engine/sweep';
import type { Domain } from '@longcheck/engine/tree/domain';
import type { Built, Unbuilt } from '../executor.ts';
import type { CostlyInputs } from './costly-inputs.ts';
import type { ObservedRun } from './observed-runs.ts';
import { outsideReads } from './outside-reads.ts';

/** Inputs that only resemble a costly one are given up once this many of them have proved costly too. */
const MAX_COSTLY_LOOKALIKES = 3;

/** What a run did: a digest of its branches, and how it ended. Undefined where the draft is no input. */
type Behaviour = string | undefined;

/**
 * Decides whether every possible input was tried. That takes a sweep of a small domain that skips nothing, and a
 * second sweep in which each input does the same again, with no randomness and no clock in any run.
 */
export class Exhaustion {
  readonly #domain: Domain | undefined;
  readonly #costly: CostlyInputs;
  readonly #behaviours: Behaviour[] = [];
  /** Of the first sweep: inputs that were put off because they resemble a costly one. */
  readonly #lookalikes: { readonly attempt: Attempt; readonly likeness: number }[] = [];
  #lookalike: Attempt | undefined;
  #costlyLookalikes = 0;
  #secondSweep: Sweep | undefined;
  #repeated = 0;
  #hasRun = false;
  #isInDoubt: boolean;

  /** `skipsInputs`: the host passes over some inputs, without the search seeing which. */
  constructor(domain: Domain | undefined, costly: CostlyInputs, skipsInputs: boolean) {
    this.#domain = domain;
    this.#costly = costly;
    this.#isInDoubt = domain === undefined || skipsInputs;
    // Here, and not in `start`, so that it takes none of the search's time.
    if (this.#isInDoubt) {
      outsideReads.disconnect();
    } else {
      outsideReads.connect();
    }
  }

  get isProven(): boolean {
    return this.#secondSweep?.isDone === true && this.#hasRun && !this.#isInDoubt;
  }

  start(): void {
    outsideReads.start();
  }

  stop(): void {
    if (!this.#isInDoubt) {
      this.#isInDoubt = true;
      outsideReads.stop();
    }
  }

  /** What is left to run once the engine's sweep is over. Undefined where the engine is to choose. */
  next(): Attempt | undefined {
    if (this.#domain === undefined || this.#behaviours.length < this.#domain.size) {
      return undefined;
    }
    this.#lookalike =
      this.#costlyLookalikes < MAX_COSTLY_LOOKALIKES ? this.#lookalikes.pop()?.attempt : undefined;
    if (this.#lookalike !== undefined || this.#isInDoubt) {
      return this.#lookalike;
    }
    if (this.#secondSweep === undefined) {
      this.#secondSweep = new Sweep(this.#domain);
      outsideReads.watchDateConstructor();
    }
    return this.#secondSweep.isDone ? undefined : this.#secondSweep.next();
  }

  /** Call it before an input is built, since a `map` may read the clock too. */
  beginAttempt(): void {
    outsideReads.isListening = true;
  }

  /** Whether the input is too likely to hang, or to fill the memory, to be run now. */
  skips(attempt: Attempt, { input }: Built): boolean {
    return attempt !== this.#lookalike && this.#costly.has(input.root);
  }

  /** `run` is undefined where the input was not built, was skipped, or drew what could not be served. */
  endAttempt(attempt: Attempt, built: Built | Unbuilt, run: ObservedRun | undefined): void {
    outsideReads.isListening = false;
    if (this.#domain === undefined) {
      return;
    }
    this.#hasRun ||= run !== undefined;
    if (attempt === this.#lookalike) {
      const kind = run?.failingRun?.symptom.kind;
      this.#costlyLookalikes += Number(kind === 'hang' || kind === 'out-of-memory');
    } else if (attempt.strategy === 'sweep') {
      this.#noteSwept(attempt, built, run, this.#domain);
    }
    if (!this.#isInDoubt && (!outsideReads.isRuledOut || (run !== undefined && run.input.seed !== 0))) {
      this.stop();
    }
  }

  #noteSwept(attempt: Attempt, built: Built | Unbuilt, run: ObservedRun | undefined, domain: Domain): void {
    // What a filter or a unique array turns down is not among the property's inputs.
    const isNoInput = 'args' in built ? built.state.misfit : built.reason === 'filter';
    const behaviour = isNoInput ? undefined : run && `${pathOf(run.observation)} ${run.status}`;
    const hasChanged = this.#secondSweep !== undefined && behaviour !== this.#behaviours[this.#repeated++];
    if (hasChanged || (!isNoInput && run === undefined)) {
      this.stop();
    }
    if (this.#secondSweep !== undefined) {
      return;
    }
    if ('args' in built && !isNoInput && run === undefined && this.#costly.has(built.input.root)) {
      const likeness = this.#costly.likeness(built.input.root);
      this.#lookalikes.push(...(likeness < 1 ? [{ attempt, likeness }] : []));
    }
    if (this.#behaviours.push(behaviour) === domain.size) {
      this.#lookalikes.sort((left, right) => right.likeness - left.likeness);
    }
  }
}

import { createHash } from 'node:crypto';
import { Planner, type SlicePlan } from '@longcheck/budget/planner';
import type { Problem } from '@longcheck/protocol/api/campaigns';
import type { SearchProgress, SearchReport } from '@longcheck/protocol/search-report';
import type { Assignment, SliceEvent } from '@longcheck/protocol/slice';
import { addToCorpus, compactCorpus, readCorpus } from '../local/corpus.ts';
import { CachedFailures, removeFailure, type LocalFailure } from '../local/failures.ts';
import { fileFinding } from '../local/filing.ts';
import { CoverageUnion } from './coverage.ts';
import { distinctProblems, problemOf } from './listing.ts';
import type { LocalSuite } from './suite.ts';
import type { Tally } from './tally.ts';

export interface LocalSearchOptions {
  readonly seconds: number;
  readonly seed: number;
  readonly maxFailures: number | undefined;
  /** Called when a failure is first seen. */
  readonly announce: (failure: LocalFailure) => void;
}

/** What one running slice has said of a property so far. */
interface PropertyInSlice {
  readonly tally: Tally;
  readonly seconds: number;
  progress?: SearchProgress;
  stoppedBy?: SearchReport['stoppedBy'];
  redundant?: readonly string[];
  /** Then what made an old example redundant may not be stored. */
  hasLostCorpus?: boolean;
  /** Examples that were seen and have not been shrunk, whose failure is a guess from the symptom. */
  unshrunk: LocalFailure[];
}

/** The example that a shrunk one with this signature takes the place of. */
function takeGuess({ unshrunk }: PropertyInSlice, signature: string): LocalFailure | undefined {
  const at = unshrunk.findIndex(({ finding }) => finding.signature === signature);
  return at < 0 ? undefined : unshrunk.splice(at, 1)[0];
}

/** Runs slices until the time is used. They share the corpus through `.longcheck/`. */
export class LocalSearch {
  readonly coverage = new CoverageUnion();
  problems: Problem[] = [];
  /** The first error in writing to `.longcheck/`. The search goes on, so that its report has what was found. */
  storageFault: unknown;
  readonly #suite: LocalSuite;
  readonly #options: LocalSearchOptions;
  readonly #tallies: Map<string, Tally>;
  readonly #failures: CachedFailures;
  readonly #planner: Planner;
  #started = 0;

  constructor(suite: LocalSuite, tallies: readonly Tally[], options: LocalSearchOptions) {
    this.#suite = suite;
    this.#options = options;
    this.#failures = new CachedFailures(suite.root);
    this.#tallies = new Map(tallies.map((tally) => [tally.property.id, tally]));
    const contenders = tallies
      .filter((tally) => !this.#hasEnoughFailures(tally))
      .map(({ property: { id, file } }) => ({ id, file, turns: 0, weightedSeconds: 0 }));
    const budget = { budgetSeconds: options.seconds, grantedSeconds: 0, sharing: 'equal' } as const;
    this.#planner = new Planner(contenders, budget, { workers: suite.jobs, hasFirstRound: false });
  }

  async run(): Promise<void> {
    const running = new Set<Promise<void>>();
    for (;;) {
      const free = running.size < this.#suite.jobs && !this.#suite.signal.aborted;
      const slice = free ? this.#planner.next() : undefined;
      if (slice !== undefined) {
        const done: Promise<void> = this.#runSlice(slice).finally(() => running.delete(done));
        running.add(done);
      } else if (running.size > 0) {
        await Promise.race(running);
      } else {
        return;
      }
    }
  }

  #hasEnoughFailures(tally: Tally): boolean {
    return tally.failures.length >= (this.#options.maxFailures ?? Infinity);
  }

  /** False where it failed. */
  #store(write: () => void): boolean {
    try {
      write();
      return true;
    } catch (error) {
      this.storageFault ??= error;
      return false;
    }
  }

  #nextSeed(): number {
    return createHash('sha256')
      .update(`${this.#options.seed}/${this.#started++}`)
      .digest()
      .readInt32BE();
  }

  #assign({ tally, seconds }: PropertyInSlice): Assignment {
    const { maxFailures } = this.#options;
    return {
      propertyId: tally.property.id,
      seconds,
      // A slice counts only the failures that are new to it.
      maxFailures: maxFailures === undefined ? undefined : maxFailures - tally.failures.length,
      earlierRuns: tally.runs,
      corpus: readCorpus(this.#suite.root, tally.property.id),
      known: tally.failures.map(({ id, finding: { kind, signature, example, cause } }) => ({
        id,
        kind,
        signature,
        example,
        cause,
      })),
    };
  }

  async #runSlice({ file, assignments: planned }: SlicePlan): Promise<void> {
    const inSlice = new Map<string, PropertyInSlice>();
    for (const { propertyId, seconds } of planned) {
      const tally = this.#tallies.get(propertyId);
      if (tally !== undefined) {
        inSlice.set(propertyId, { tally, seconds, unshrunk: [] });
      }
    }
    const assignments = [...inSlice.values()].map((searched) => this.#assign(searched));
    const { settings } = this.#suite;
    for await (const event of this.#suite.run({
      mode: 'search',
      file,
      settings,
      seed: this.#nextSeed(),
      assignments,
    })) {
      const searched = 'propertyId' in event ? inSlice.get(event.propertyId) : undefined;
      if (searched !== undefined) {
        this.#recordProperty(searched, event);
      } else if (event.type === 'sources') {
        this.coverage.addSources(event.files);
        this.coverage.addCovered(event.loaded);
      } else if (event.type === 'load-error' || event.type === 'unsearchable') {
        this.problems = distinctProblems([...this.problems, problemOf(file, event)]);
      }
    }
    inSlice.forEach((searched) => this.#settle(searched));
  }

  #recordProperty(searched: PropertyInSlice, event: SliceEvent): void {
    const { tally } = searched;
    if (event.type === 'progress' || event.type === 'report') {
      const progress = event.type === 'report' ? event.report : event.progress;
      tally.advance(searched.progress, progress);
      searched.progress = progress;
    }
    if (event.type === 'report') {
      searched.stoppedBy = event.report.stoppedBy;
      searched.redundant = event.report.redundant;
      tally.addReport(event.report);
      this.coverage.addCovered(event.report.coverage);
    } else if (event.type === 'corpus') {
      const examples = event.entries.map(({ example }) => example);
      const isStored = this.#store(() => addToCorpus(this.#suite.root, tally.property.id, examples));
      searched.hasLostCorpus ||= !isStored;
    } else if (event.type === 'failure') {
      this.#recordFailure(searched, event);
    }
  }

  #recordFailure(
    searched: PropertyInSlice,
    { stage, finding }: Extract<SliceEvent, { type: 'failure' }>,
  ): void {
    const { tally } = searched;
    const { root, code } = this.#suite;
    const guess = stage === 'final' ? takeGuess(searched, finding.signature) : undefined;
    const isGuess = (other: LocalFailure): boolean =>
      other.untried && other.id === guess?.id && other.finding.example.tree === guess.finding.example.tree;
    tally.failures = tally.failures.filter((other) => !isGuess(other));
    // The tally has what could not be written.
    const stored = [...this.#failures.read().filter((other) => !isGuess(other)), ...tally.failures];
    const failure = fileFinding(stored, {
      property: tally.property,
      finding,
      untried: stage === 'seen',
      code,
    });
    this.#store(() => {
      this.#failures.store(failure);
      // In the same step, so that the guess stays where the shrunk example could not be written.
      if (guess !== undefined) {
        removeFailure(root, guess);
      }
    });
    if (guess === undefined && !tally.failures.some(({ id }) => id === failure.id)) {
      this.#options.announce(failure);
    }
    searched.unshrunk.push(...(stage === 'seen' ? [failure] : []));
    tally.addFailure(failure);
  }

  #settle({ tally, seconds, progress, stoppedBy, redundant = [], hasLostCorpus }: PropertyInSlice): void {
    const { id, file, name } = tally.property;
    this.#store(() => compactCorpus(this.#suite.root, id, hasLostCorpus ? [] : redundant));
    const mayGoOn = stoppedBy === 'time' || stoppedBy === 'process-died';
    if (!mayGoOn || this.#hasEnoughFailures(tally)) {
      this.#planner.retire(id, seconds - (progress?.seconds ?? 0));
    }
    const explained = this.problems.some((other) => other.file === file && (other.name ?? name) === name);
    if (stoppedBy === undefined && !explained && !this.#suite.signal.aborted) {
      const message = 'its test did not reach it again after it was listed';
      this.problems.push({ kind: 'unsearchable', file, name, message, output: '' });
    }
  }
}

import { rerun, type Attempt, type JudgedRun } from '@longcheck/engine/attempt';
import { Rng } from '@longcheck/engine/random';
import { Search } from '@longcheck/engine/search';
import type { SearchProgress, SearchReport } from '@longcheck/protocol/search-report';
import type { Assignment } from '@longcheck/protocol/slice';
import { RandomEntropy } from '../arbitraries/entropy.ts';
import { Executor, type Built, type Unbuilt } from './executor.ts';
import { takeMathRandom } from './math-random.ts';
import { treeOf } from './replay.ts';
import { Exhaustion } from './search/exhaustion.ts';
import { Failures } from './search/failures.ts';
import { Health } from './search/health.ts';
import { Observer, type ObservedRun } from './search/observed-runs.ts';
import { SharedCorpus } from './search/shared-corpus.ts';
import { StatisticsRecorder } from './search/statistics.ts';
import type { Eventually, RunResult, SearchHost, Subject } from './subject.ts';
import { drive, type Task } from './task.ts';

const MILLISECONDS_BETWEEN_PROGRESS = 500;
const MILLISECONDS_BETWEEN_FLUSHES = 5000;

/** On a new snapshot the whole corpus is run, however short the turn, for up to this long. */
const FIRST_CORPUS_SECONDS = 5;

export interface SearchOptions {
  readonly seed: number;
  readonly grow: boolean;
  /** The subject passes over some inputs, such as those that killed an earlier process. */
  readonly skipsInputs?: boolean;
}

/** Searches one property, and tells the host all that it finds as it goes. */
export function searchProperty(
  subject: Subject,
  assignment: Assignment,
  options: SearchOptions,
  host: SearchHost,
): Eventually<void> {
  return drive(new PropertySearch(subject, assignment, options, host).run());
}

/** Joins the engine, which only sees trees, to the arbitraries, the predicate and the clock. */
class PropertySearch {
  readonly #assignment: Assignment;
  readonly #host: SearchHost;
  readonly #executor: Executor;
  readonly #observer: Observer;
  readonly #rng: Rng;
  readonly #entropy: RandomEntropy;
  readonly #search: Search;
  readonly #failures: Failures;
  readonly #exhaustion: Exhaustion;
  readonly #corpus: SharedCorpus;
  readonly #statistics = new StatisticsRecorder();
  readonly #health = new Health();
  readonly #plain = { runs: 0, failed: 0 };
  readonly #startedAt: number;
  /** The clock as last read. Reading it is a tenth of a fast run. */
  #time: number;
  #nextProgress = 0;
  #nextFlush: number;

  constructor(subject: Subject, assignment: Assignment, options: SearchOptions, host: SearchHost) {
    const { seed, grow, skipsInputs = false } = options;
    this.#assignment = assignment;
    this.#host = host;
    this.#executor = new Executor(subject, grow);
    this.#observer = new Observer(this.#executor, host);
    this.#rng = new Rng(seed);
    this.#entropy = new RandomEntropy(this.#rng);
    const domain = this.#executor.domain();
    this.#search = new Search(this.#rng.uint32(), host.sensors, domain, assignment.earlierRuns ?? 0);
    const keepAlive = (): void => this.#sendProgress(host.now());
    const failingShare = (): number => this.#plain.failed / Math.max(1, this.#plain.runs);
    const bench = { executor: this.#executor, host, observer: this.#observer, keepAlive, failingShare };
    this.#failures = new Failures(bench, this.#search, assignment, seed);
    this.#exhaustion = new Exhaustion(domain, this.#failures.costly, skipsInputs);
    this.#corpus = new SharedCorpus(this.#executor, host, this.#search.feedback, assignment.first === true);
    this.#startedAt = this.#time = host.now();
    this.#nextFlush = this.#time + MILLISECONDS_BETWEEN_FLUSHES;
  }

  *run(): Task<void> {
    const release = takeMathRandom();
    try {
      this.#exhaustion.start();
      yield* this.#runCorpus();
      let stoppedBy = this.#failures.isFull ? this.#reasonToStop() : undefined;
      for (; stoppedBy === undefined; stoppedBy = this.#reasonToStop()) {
        const leftOver = this.#exhaustion.next();
        const attempt = leftOver ?? this.#search.next();
        const made = this.#build(attempt);
        const built = this.#runnable(attempt, made);
        const pending = built && this.#observer.start(built, attempt.watch);
        const result = pending instanceof Promise ? yield pending : pending;
        const run = built && result && this.#finishRun(built, result, attempt.strategy === 'plain');
        this.#exhaustion.endAttempt(attempt, made, run);
        const judged = leftOver === undefined ? this.#search.record(run) : run && this.#search.adopt(run);
        if (run !== undefined && judged !== undefined && this.#note(run, judged, attempt.strategy)) {
          yield* this.#meetFailure(run, attempt.strategy);
        }
      }
      yield* this.#failures.finish(this.#rng, this.#statistics.runs);
      this.#time = this.#host.now();
      this.#finish(stoppedBy);
    } finally {
      this.#exhaustion.stop();
      release();
    }
  }

  /** Smallest first, so that each feature goes straight to its best holder. */
  *#runCorpus(): Task<void> {
    const { corpus, seconds, first } = this.#assignment;
    const limit = first === true ? Math.max(FIRST_CORPUS_SECONDS, seconds) : seconds / 2;
    for (const example of corpus.toSorted((left, right) => left.tree.length - right.tree.length)) {
      if (this.#seconds() > limit || this.#failures.isFull) {
        return;
      }
      const tree = treeOf(example);
      const run = tree && (yield* this.#runStored(rerun(tree.root, 'corpus', tree.seed, 'distances')));
      this.#time = this.#host.now();
      this.#corpus.noteInherited(example);
      if (run !== undefined && this.#note(run, this.#search.adopt(run), 'corpus')) {
        yield* this.#meetFailure(run, 'corpus');
      }
    }
  }

  *#runStored(attempt: Attempt): Task<ObservedRun | undefined> {
    const made = this.#build(attempt);
    const built = this.#runnable(attempt, made);
    const run = built && (yield* this.#observer.observe(built));
    this.#exhaustion.endAttempt(attempt, made, run);
    return run;
  }

  #build({ draft, seed, bias }: Attempt): Built | Unbuilt {
    this.#sendProgress(this.#time);
    this.#exhaustion.beginAttempt();
    return this.#executor.build(draft, seed ?? this.#rng.seed(), 'search', this.#entropy, bias);
  }

  /** Undefined where no input that may be run came of the draft. */
  #runnable(attempt: Attempt, built: Built | Unbuilt): Built | undefined {
    if (!('args' in built)) {
      this.#health.noteUnbuilt(built, attempt.strategy === 'plain');
    } else if (!this.#exhaustion.skips(attempt, built)) {
      return built;
    }
    this.#time = this.#host.now();
    return undefined;
  }

  #finishRun(built: Built, result: RunResult, isPlain: boolean): ObservedRun | undefined {
    const builtAt = this.#time;
    const run = this.#observer.finish(built, result);
    this.#time = run?.endedAt ?? this.#host.now();
    if (run !== undefined && isPlain) {
      this.#plain.runs++;
      this.#plain.failed += Number(run.status === 'failed');
      this.#health.notePlainRun(
        run.status === 'discarded',
        run.startedAt - builtAt,
        run.endedAt - run.startedAt,
      );
    } else if (built.state.rejection !== undefined) {
      this.#health.noteUnbuilt({ reason: built.state.rejection.reason, error: undefined }, isPlain);
    }
    return run;
  }

  /** Returns whether the run failed. */
  #note(run: ObservedRun, judged: JudgedRun, strategy: string): boolean {
    const statistics = this.#statistics;
    if (statistics.noteRun(judged, strategy)) {
      statistics.notePoint(this.#progress());
    }
    if (statistics.wantsSample) {
      statistics.noteSample(judged, strategy, this.#executor.print(run.input, run.args));
    }
    if (judged.entry !== undefined) {
      this.#corpus.noteKept(judged.entry, run.args);
    }
    if (this.#time >= this.#nextFlush) {
      this.#nextFlush = this.#time + MILLISECONDS_BETWEEN_FLUSHES;
      this.#corpus.flush();
    }
    return run.failingRun !== undefined;
  }

  *#meetFailure(run: ObservedRun, strategy: string): Task<void> {
    const { failingRun } = run;
    const statistics = this.#statistics;
    if (
      failingRun !== undefined &&
      (yield* this.#failures.meet(run, failingRun, { strategy, runsToFind: statistics.runs }))
    ) {
      this.#time = this.#host.now();
      statistics.noteFind(strategy);
      statistics.notePoint(this.#progress());
    }
    this.#time = this.#host.now();
  }

  #reasonToStop(): SearchReport['stoppedBy'] | undefined {
    const { seconds, maxRuns = Infinity } = this.#assignment;
    if (this.#failures.isFull) {
      return 'max-failures';
    }
    if (this.#exhaustion.isProven) {
      return 'exhausted';
    }
    if (this.#health.isHopeless) {
      return 'health';
    }
    if (this.#statistics.runs >= maxRuns) {
      return 'runs';
    }
    return this.#seconds() >= seconds ? 'time' : undefined;
  }

  #seconds(): number {
    return Math.max(0, this.#time - this.#startedAt - this.#failures.allowance.spentMilliseconds) / 1000;
  }

  #progress(): SearchProgress {
    const { runs, discoveries } = this.#statistics;
    return {
      runs,
      discoveries,
      seconds: this.#seconds(),
      branches: this.#search.feedback.branches.reached.length,
    };
  }

  #sendProgress(time: number): void {
    if (time >= this.#nextProgress) {
      this.#nextProgress = time + MILLISECONDS_BETWEEN_PROGRESS;
      this.#host.emit({
        type: 'progress',
        propertyId: this.#executor.subject.id,
        progress: this.#progress(),
      });
    }
  }

  #finish(stoppedBy: SearchReport['stoppedBy']): void {
    const statistics = this.#statistics;
    const { branches, targets, events } = this.#search.feedback;
    this.#corpus.flush();
    statistics.notePoint(this.#progress());
    const report: SearchReport = {
      ...this.#progress(),
      ...statistics.summary(),
      stoppedBy,
      coverage: this.#host.locate([
        ...branches.reached,
        ...statistics.baseline,
        ...statistics.failingBranches,
      ]),
      baseline: this.#host.locate(statistics.baseline),
      timelineBaseline: statistics.baseline.size,
      redundant: this.#corpus.redundant(),
      targets: [...targets.goals].flatMap(([label, { best, holder }]) =>
        holder === undefined ? [] : [{ label, score: best, printed: this.#corpus.printed(holder) }],
      ),
      events: [...events.events].map(([label, { runs }]) => ({ label, runs })),
      warnings: this.#health.warnings(this.#search.stability),
    };
    this.#host.emit({ type: 'report', propertyId: this.#executor.subject.id, report });
  }
}

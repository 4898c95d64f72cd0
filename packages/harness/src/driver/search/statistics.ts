import type { JudgedRun } from '@longcheck/engine/attempt';
import { BASELINE_RUNS } from '@longcheck/engine/tuning/stages';
import type { Sample, SearchProgress, SearchReport } from '@longcheck/protocol/search-report';

const MAX_TIMELINE_POINTS = 200;
const MAX_SAMPLES = 200;

/** After the first few, samples are taken this much further apart each time, so they span the whole search. */
const SAMPLE_SPACING = 1.1;

/** What the runs of one search add up to. */
export class StatisticsRecorder {
  runs = 0;
  discoveries = 0;
  /** Reached by the first plain runs, and by failing runs, which the feedback does not count. */
  readonly baseline = new Set<number>();
  readonly failingBranches = new Set<number>();
  readonly #counts = { passed: 0, discarded: 0, failed: 0 };
  readonly #sizes: number[] = [];
  readonly #strategies = new Map<string, { name: string; runs: number; finds: number }>();
  readonly #samples: Sample[] = [];
  #timeline: SearchProgress[] = [];
  #baselineRuns = 0;
  #lastDiscovery = 0;
  #nextSample = 1;

  /** Returns whether the run counts as a discovery. */
  noteRun({ status, size, gain, observation }: JudgedRun, strategy: string): boolean {
    this.runs++;
    this.#counts[status]++;
    const sizeClass = 31 - Math.clz32(size + 1);
    this.#sizes[sizeClass] = (this.#sizes[sizeClass] ?? 0) + 1;
    this.#strategy(strategy).runs++;

    const isBaseline = this.#baselineRuns < BASELINE_RUNS && (strategy === 'plain' || strategy === 'sweep');
    if (isBaseline || status === 'failed') {
      this.#baselineRuns += Number(isBaseline);
      for (const branch of observation.branches.subarray(0, observation.branchCount)) {
        (isBaseline ? this.baseline : this.failingBranches).add(branch);
      }
    }
    const isDiscovery = gain === 'discovery' && strategy !== 'corpus';
    if (isDiscovery) {
      this.noteFind(strategy);
    }
    return isDiscovery;
  }

  /** New behaviour, or a new failure. */
  noteFind(strategy: string): void {
    this.discoveries++;
    this.#lastDiscovery = this.runs;
    this.#strategy(strategy).finds++;
  }

  get wantsSample(): boolean {
    return this.runs >= this.#nextSample && this.#samples.length < MAX_SAMPLES;
  }

  noteSample({ status, observation }: JudgedRun, strategy: string, printed: string): void {
    this.#nextSample = Math.ceil(this.runs * SAMPLE_SPACING);
    this.#samples.push({
      printed: printed.slice(0, 4096),
      status,
      strategy,
      events: [...observation.events].slice(0, 64),
      targets: [...observation.targets].map(([label, score]) => ({ label, score })).slice(0, 64),
    });
  }

  /** When there are too many points every other one goes, but never the latest. */
  notePoint(progress: SearchProgress): void {
    if (this.#timeline.length === MAX_TIMELINE_POINTS) {
      this.#timeline = this.#timeline.filter((_, at) => at % 2 === 1);
    }
    this.#timeline.push(progress);
  }

  summary(): Pick<
    SearchReport,
    'passed' | 'discarded' | 'failed' | 'runsSinceDiscovery' | 'timeline' | 'sizes' | 'strategies' | 'samples'
  > {
    return {
      ...this.#counts,
      runsSinceDiscovery: this.runs - this.#lastDiscovery,
      timeline: this.#timeline,
      sizes: Array.from(this.#sizes, (runs: number | undefined) => runs ?? 0),
      strategies: [...this.#strategies.values()],
      samples: this.#samples,
    };
  }

  #strategy(name: string): { runs: number; finds: number } {
    let strategy = this.#strategies.get(name);
    if (strategy === undefined) {
      strategy = { name, runs: 0, finds: 0 };
      this.#strategies.set(name, strategy);
    }
    return strategy;
  }
}

import type { HealthWarning, SearchProgress, SearchReport } from '@longcheck/protocol/search-report';

/** The protocol's bounds. */
const MAX_WARNINGS = 16;
const MAX_WARNING_CHARACTERS = 4096;

const NOTHING: SearchProgress = { runs: 0, seconds: 0, branches: 0, discoveries: 0 };

/** Adds up one property's search over the processes that it took. */
export class SearchTotals {
  /** Of the current process alone. */
  latest = NOTHING;
  /** Of the processes that have died. */
  earlier = NOTHING;
  #toldRuns = 0;
  #report: SearchReport | undefined;
  #stoppedBy: SearchReport['stoppedBy'] | undefined;
  readonly #warnings: HealthWarning[] = [];

  /** The total so far, or undefined while a repeated search is still behind what has been told. */
  advance(progress: SearchProgress): SearchProgress | undefined {
    this.latest = progress;
    const total = sum(this.earlier, progress);
    if (total.runs < this.#toldRuns) {
      return undefined;
    }
    this.#toldRuns = total.runs;
    return total;
  }

  /** The current process died, and the next goes on from its last progress. */
  carryOver(): void {
    this.earlier = sum(this.earlier, this.latest);
    this.latest = NOTHING;
  }

  /** The search had ended, and goes on after all. */
  reopen(): void {
    this.carryOver();
    this.#report = undefined;
    this.#stoppedBy = undefined;
  }

  finish(report: SearchReport): void {
    this.#report = report;
  }

  stop(reason: SearchReport['stoppedBy']): void {
    this.#stoppedBy = reason;
  }

  warn(kind: HealthWarning['kind'], message: string): void {
    this.#warnings.push({ kind, message: message.slice(0, MAX_WARNING_CHARACTERS) });
  }

  /** Undefined for a search that never began. Runs of a dead process count as passed. */
  report(): SearchReport | undefined {
    const last = this.#report ?? (this.#stoppedBy === undefined ? undefined : emptyReport(this.latest));
    if (last === undefined) {
      return undefined;
    }
    return {
      ...last,
      ...sum(this.earlier, last),
      passed: last.passed + this.earlier.runs,
      stoppedBy: this.#stoppedBy ?? last.stoppedBy,
      timeline: last.timeline.map((point) => sum(this.earlier, point)),
      warnings: [...this.#warnings, ...last.warnings].slice(0, MAX_WARNINGS),
    };
  }
}

function sum(earlier: SearchProgress, later: SearchProgress): SearchProgress {
  return {
    runs: earlier.runs + later.runs,
    seconds: earlier.seconds + later.seconds,
    branches: Math.max(earlier.branches, later.branches),
    discoveries: earlier.discoveries + later.discoveries,
  };
}

function emptyReport(progress: SearchProgress): SearchReport {
  return {
    ...progress,
    passed: progress.runs,
    discarded: 0,
    failed: 0,
    runsSinceDiscovery: 0,
    stoppedBy: 'process-died',
    coverage: [],
    baseline: [],
    timeline: [],
    redundant: [],
    targets: [],
    events: [],
    sizes: [],
    strategies: [],
    samples: [],
    warnings: [],
  };
}

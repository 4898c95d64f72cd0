import type { Estimate } from '@longcheck/protocol/api/properties';
import type { SearchReport } from '@longcheck/protocol/search-report';

export interface SearchHistory {
  readonly runs: number;
  readonly seconds: number;
  /** Discoveries, each weighted by `(when / seconds) ** 2`, so that the easy ones at the start count for nothing. */
  readonly recentDiscoveries: number;
  /** The branches that they were the first to reach, weighted in the same way. */
  readonly recentBranches: number;
}

/** Under that weighting, a stretch of search counts as a third of its length. */
const RECENT_SHARE = 1 / 3;

const ASSUMES =
  'That new behaviour keeps coming at the rate of the recent part of this search, plus one find. ' +
  'The rate usually falls, so the time is more likely too short than too long. New behaviour is not a bug, ' +
  'and code that no input can reach is not counted.';

/** `knownBranches` is how many the property had reached before this report, if it has reported. */
export function addProgress(
  before: SearchHistory,
  report: SearchReport,
  knownBranches: number | undefined,
): SearchHistory {
  const seconds = before.seconds + report.seconds;
  const weigh = (when: number): number => (seconds === 0 ? 0 : Math.min(1, when / seconds) ** 2);
  let recentDiscoveries = before.recentDiscoveries * weigh(before.seconds);
  let recentBranches = before.recentBranches * weigh(before.seconds);
  // Discoveries after the last point of the timeline came no later than this.
  const lastDiscovery =
    report.seconds * Math.max(0, 1 - report.runsSinceDiscovery / Math.max(1, report.runs));
  const points = [...report.timeline, { ...report, seconds: lastDiscovery }];
  let discoveries = 0;
  // What the corpus reaches is not new.
  let branches = knownBranches ?? points[0]?.branches ?? 0;
  for (const point of points) {
    if (point.discoveries > discoveries) {
      const weight = weigh(before.seconds + point.seconds);
      recentDiscoveries += (point.discoveries - discoveries) * weight;
      recentBranches += Math.max(0, point.branches - branches) * weight;
      discoveries = point.discoveries;
    }
    branches = Math.max(branches, point.branches);
  }
  return { runs: before.runs + report.runs, seconds, recentDiscoveries, recentBranches };
}

/** Laplace's rule of succession, over the recent runs. */
export function estimate(
  progress: Omit<SearchHistory, 'recentBranches'>,
  exhausted: boolean,
): Estimate | null {
  if (exhausted) {
    return { chanceOfNew: 0, secondsToNext: null, assumes: 'Nothing: every input was tried.' };
  }
  if (progress.runs === 0 || progress.seconds === 0) {
    return null;
  }
  const chanceOfNew = Math.min(1, (progress.recentDiscoveries + 1) / (progress.runs * RECENT_SHARE + 2));
  return { chanceOfNew, secondsToNext: progress.seconds / progress.runs / chanceOfNew, assumes: ASSUMES };
}

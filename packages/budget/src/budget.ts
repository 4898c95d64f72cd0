import type { StartCampaign } from '@longcheck/protocol/api/campaigns';

/** Less than this is not worth a process. */
const LEFTOVER_SECONDS = 0.5;

export interface Budget {
  /** Null for a search without end. */
  readonly budgetSeconds: number | null;
  /** Used, or promised to a running slice. */
  readonly grantedSeconds: number;
  readonly sharing: StartCampaign['sharing'];
}

/** A property that can be given more time. */
export interface Contender {
  readonly id: string;
  readonly file: string;
  /** How many slices it has been in. */
  readonly turns: number;
  /** The time that it was granted, each second divided by its weight at the time. */
  readonly weightedSeconds: number;
  /** The time that it was searched, and what that has found lately. Equal sharing needs none of the rest. */
  readonly seconds?: number;
  readonly recentDiscoveries?: number;
  readonly recentBranches?: number;
  readonly isNew?: boolean;
  readonly reachesChange?: boolean;
  /** Its file's stored failures are still being replayed, and its first turn needs to know which of them fail. */
  readonly awaitsReplay?: boolean;
}

export function remainingOf({ budgetSeconds, grantedSeconds }: Budget): number {
  return (budgetSeconds ?? Infinity) - grantedSeconds;
}

/** While this holds, the planner has a slice for any property that has had its first turn. */
export function hasTimeLeft(budget: Budget): boolean {
  return remainingOf(budget) >= LEFTOVER_SECONDS;
}

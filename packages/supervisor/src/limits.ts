import type { SliceJob } from '@longcheck/protocol/slice';

/** A test process that says nothing for this long, outside a run, is stuck in a plain test or a generator. */
export const QUIET_SECONDS = 120;

/** How long a runner may take to run its `afterAll` hooks and exit, once all its tasks are done. */
export const FAREWELL_SECONDS = 3;

/** Each death costs a start of the runner. A property that dies this often has told us what it can. */
export const MAX_DEATHS = 5;

/** How often a search starts again because it took set-up for a hang. */
export const MAX_WARM_UPS = 2;

/** For shrinking one failure that the search could not, at up to one process a step. */
export const FATAL_SHRINK_SECONDS = 20;

/** Far above the largest example, and small enough for a sandbox's temporary folder. */
export const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;

/** For start-up, shrinking and confirming, which take seconds unless failures are many or slow. */
const ALLOWANCE_SECONDS = 600;

/** The supervisor stops starting and awaiting processes by then. */
export function workSeconds(job: SliceJob): number {
  const assignments = job.mode === 'search' ? job.assignments : [];
  const search = assignments.reduce((sum, { seconds }) => sum + seconds, 0);
  // A death with no known input repeats a search, and a hang is waited out several times, with room for set-up.
  return 2 * search + ALLOWANCE_SECONDS + 40 * job.settings.hangSeconds;
}

/** A supervisor that is still running after this long is itself stuck. */
export function sliceTimeLimitSeconds(job: SliceJob): number {
  return workSeconds(job) + 30;
}

import type { SuiteSettings } from '@longcheck/protocol/suite-settings';
import type { TestProblems } from '@longcheck/protocol/test-problems';

export interface SliceOptions {
  /** The project's root: the runner starts here, and `job.file` is relative to it. */
  readonly root: string;
  /** The folder that holds the harness's build. */
  readonly runtime: string;
  /** Ends the slice early: its processes are killed, and the events end without an error. */
  readonly signal?: AbortSignal | undefined;
}

/** What every process of one slice has in common. */
export interface Slice {
  readonly root: string;
  readonly runtime: string;
  readonly file: string;
  readonly settings: SuiteSettings;
  readonly problems: TestProblems;
  /** The caller has given up, or the slice has had all its time. */
  isOver(): boolean;
}

export interface SliceOptions {
  /** The project's root: the runner starts here, and `job.file` is relative to it. */
  readonly root: string;
  /** The folder that holds the harness's build. */
  readonly runtime: string;
  /** Ends the slice early: its processes are killed, and the events end without an error. */
  readonly signal?: AbortSignal;
}

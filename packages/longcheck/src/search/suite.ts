import type { SliceEvent, SliceJob } from '@longcheck/protocol/slice';
import type { SuiteSettings } from '@longcheck/protocol/suite-settings';
import { runSlice } from '@longcheck/supervisor/run-slice';
import { digestCode } from '../project/code-digest.ts';
import type { LocalProject } from '../project/project.ts';
import { builtFile } from '../project/runtime.ts';

/** A project's tests, as far as a command runs them on this machine. */
export interface LocalSuite {
  readonly root: string;
  readonly settings: SuiteSettings;
  readonly jobs: number;
  readonly signal: AbortSignal;
  /** A digest of the project's code, taken when first asked for. */
  readonly code: string;
  run(job: SliceJob): AsyncIterable<SliceEvent> | Iterable<SliceEvent>;
}

export function openSuite({ root, settings }: LocalProject, signal: AbortSignal): LocalSuite {
  let code: string | undefined;
  return {
    root,
    get code() {
      return (code ??= digestCode(root));
    },
    settings: settings.suite,
    jobs: settings.jobs,
    signal,
    run: (job) => (signal.aborted ? [] : runSlice(job, { root, runtime: builtFile('runtime'), signal })),
  };
}

// `replay.cjs`: switches replay on in the process that loads it.
import { installReplay } from '@longcheck/harness/replay/install';
import { JOB_VARIABLE } from '@longcheck/harness/runners/job-options';
import { findRoot } from '../project/root.ts';
import { builtFile } from '../project/runtime.ts';
import { ProjectStore } from './project-store.ts';
import { openSingleStore, SINGLE_VARIABLE } from './single-store.ts';

const single = process.env[SINGLE_VARIABLE];
if (single !== undefined) {
  installReplay(openSingleStore(single), builtFile('runtime'));
} else if (process.env[JOB_VARIABLE] === undefined) {
  // A search runs the project's set-up line too, and has a hook of its own.
  const store = new ProjectStore(findRoot(process.cwd()), process.env);
  installReplay(store, builtFile('runtime'));
  store.connect();
}

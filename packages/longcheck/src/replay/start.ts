// `replay.cjs`: switches replay on in the process or thread that loads it.
import { canInstallHook } from '@longcheck/harness/hook/install';
import { installReplay } from '@longcheck/harness/replay/install';
import { JOB_VARIABLE } from '@longcheck/runners/job-options';
import { findRoot } from '../project/root.ts';
import { builtFile } from '../project/runtime.ts';
import { ProjectStore } from './project-store.ts';
import { openSingleStore, SINGLE_VARIABLE } from './single-store.ts';
import { RUN_VARIABLE, TestRun } from './test-run.ts';

/** Undefined in a process whose folder has been deleted, which is in no project. */
function currentRoot(): string | undefined {
  try {
    return findRoot(process.cwd());
  } catch {
    return undefined;
  }
}

function replayProject(): void {
  const root = currentRoot();
  if (root === undefined) {
    return;
  }
  const run = TestRun.join(root, process.env);
  const store = new ProjectStore(root, run, process.env);
  installReplay(store, builtFile('runtime'));
  store.connect();
  if (process.env.LONGCHECK_URL) {
    // A process that a test forks loads the set-up line again, and must not wait again.
    process.env[RUN_VARIABLE] = run.ticket;
  }
}

if (canInstallHook()) {
  const single = process.env[SINGLE_VARIABLE];
  if (single !== undefined) {
    installReplay(openSingleStore(single), builtFile('runtime'));
  } else if (process.env[JOB_VARIABLE] === undefined) {
    // A search runs the project's set-up line too, and has a hook of its own.
    replayProject();
  }
}

import { realpathSync } from 'node:fs';
import { relativePath } from '@longcheck/protocol/property-names';
import type { Runner } from '@longcheck/protocol/suite-settings';
import { adapters } from './adapters.ts';
import type { SetUpEdit } from './config-list.ts';
import type { RunnerSettings } from './detect.ts';
import { findSuites } from './suites.ts';

/** `file` is relative to the root. */
export type SetUp = SetUpEdit & { readonly runner: Runner; readonly file: string };

/** The one line that each of a project's suites needs. Nothing is written. */
export function planSetUp(projectRoot: string, settings: RunnerSettings): SetUp[] {
  const root = realpathSync(projectRoot);
  const plans = findSuites(root, settings).map((suite) => {
    const edit = adapters[suite.runner].planSetUp(suite);
    return { ...edit, runner: suite.runner, file: relativePath(root, edit.path) };
  });
  // A second edit of one file would undo the first, so it waits for the next `init`.
  const pending = plans.filter((plan) => plan.state !== 'present');
  return [...pending, ...plans].filter(
    (plan, index, all) => all.findIndex(({ file }) => file === plan.file) === index,
  );
}

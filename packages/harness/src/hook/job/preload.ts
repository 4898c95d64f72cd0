import { join } from 'node:path';
import { installProbes } from '@longcheck/instrument/probes/install';
import { withoutPreload } from '@longcheck/runners/environment';
import { JOB_VARIABLE, type JobOptions, readJobOptions } from '@longcheck/runners/job-options';
import { openSession } from '../../session/session.ts';
import { canInstallHook, installHook } from '../install.ts';
import type { JobHandler } from '../job-handler.ts';
import { keepMochaToFile } from '../tests/mocha.ts';
import { JobListener } from './listener.ts';
import { findRunnerPromiseHooks } from './promise-hooks.ts';
import { jobRewriter } from './rewriter.ts';
import { holdTimeLimitsDuringWork } from './time-limits.ts';
import { watchCompilers } from './tooling.ts';

/** This is the process that runs the tests. The programs that they start are no part of the job. */
function claimJob(job: JobOptions): JobHandler {
  const handler = openSession();
  Reflect.deleteProperty(process.env, JOB_VARIABLE);
  process.env.NODE_OPTIONS = withoutPreload(process.env, join(job.runtime, 'job.cjs')).NODE_OPTIONS;
  return handler;
}

function hookJob(job: JobOptions): void {
  let handler: JobHandler | undefined;
  const probes = job.instrument === undefined ? undefined : installProbes();
  const listener = new JobListener(job, probes, () => (handler ??= claimJob(job)));
  holdTimeLimitsDuringWork();
  findRunnerPromiseHooks();
  installHook({
    root: () => job.root,
    runtime: job.runtime,
    rewriter: jobRewriter(job),
    listener,
    job,
    onStart: (place) => listener.testStarted(place),
  });
  if (probes !== undefined) {
    watchCompilers();
  }
  keepMochaToFile((file) => listener.isJobsFile(file));
}

// Every process of a job's command loads this file first: the runner's own, and each of its workers.
const job = readJobOptions();
if (job !== undefined && canInstallHook()) {
  hookJob(job);
}

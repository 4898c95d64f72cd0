import { join } from 'node:path';
import { installProbes } from '@longcheck/instrument/probes/install';
import { withoutPreload } from '@longcheck/runners/environment';
import { inProcessAdapters } from '@longcheck/runners/in-process/in-process-adapters';
import { JOB_VARIABLE, type JobOptions, readJobOptions } from '@longcheck/runners/job-options';
import { openSession } from '../../session/session.ts';
import { callerFiles } from '../call-sites.ts';
import { canInstallHook, installHook } from '../install.ts';
import type { JobHandler } from '../job-handler.ts';
import { JobListener } from './listener.ts';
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
  installHook({
    root: () => job.root,
    runtime: job.runtime,
    rewriter: jobRewriter(job),
    listener,
    job,
    onStart: (scope) => listener.testStarted(scope),
  });
  if (probes !== undefined) {
    watchCompilers();
  }
  const tools = { isJobsFile: listener.isJobsFile.bind(listener), callerFiles };
  inProcessAdapters.forEach((adapter) => adapter.prepareJob?.(tools));
}

// Every process of a job's command loads this file first: the runner's own, and each of its workers.
const job = readJobOptions();
if (job !== undefined && canInstallHook()) {
  hookJob(job);
}

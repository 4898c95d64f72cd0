import type { InitializeHook, LoadHook } from 'node:module';
import type { JobOptions } from '@longcheck/runners/job-options';
import { fastCheckRewriter } from '../fast-check-patch.ts';
import { jobRewriter } from '../job/rewriter.ts';
import { rewriteLoaded } from './load-hook.ts';

let rewriter = fastCheckRewriter;

/** This hook is registered again after every other one. Only its outermost call sees the final code. */
const loading = new Set<string>();

export const initialize: InitializeHook<JobOptions | undefined> = (job) => {
  rewriter = job === undefined ? rewriter : jobRewriter(job);
};

export const load: LoadHook = async (url, context, nextLoad) => {
  if (loading.has(url)) {
    return nextLoad(url, context);
  }
  loading.add(url);
  try {
    return rewriteLoaded(url, await nextLoad(url, context), rewriter);
  } finally {
    loading.delete(url);
  }
};

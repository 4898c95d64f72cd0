import type { InProcessAdapter } from '../in-process/in-process-adapter.ts';
import { mainScript } from '../in-process/main-script.ts';
import { findPromiseHooks, pausePromiseHooks } from './promise-hooks.ts';
import { attachNodeTest, trackNodeTests } from './tracker.ts';

function isChildProcess(env: NodeJS.ProcessEnv): boolean {
  return env.NODE_TEST_CONTEXT !== undefined;
}

export const nodeInProcess: InProcessAdapter = {
  start(onStart, jobRunner) {
    // Another runner inherits the variable when a test starts it.
    const isOwnChild = (): boolean =>
      isChildProcess(process.env) && mainScript()?.includes('node_modules') === false;
    if (jobRunner === undefined ? isOwnChild() : jobRunner === 'node') {
      trackNodeTests(onStart);
    }
  },
  attach: attachNodeTest,
  isChildProcess,
  prepareJob: findPromiseHooks,
  pauseForSearch: pausePromiseHooks,
  patterns: {
    testCaller: /^node:internal\/test_runner\//,
    timeoutError: /test timed out/,
    snapshotCall: /\bassert\.snapshot\(/,
    snapshotError: /^Invalid state: (?:Snapshot|Cannot read snapshot)/,
  },
};

import type { RunnerAdapter } from '../adapter.ts';
import { flagSet, FOREVER_MILLISECONDS } from '../command-line.ts';
import { addToConfigList, findConfigFile } from '../config-list.ts';
import { withExpect } from '../test-syntax.ts';
import { jestInProcess } from './in-process.ts';

const CONFIG_FILE = /^jest\.config\.([cm]?[jt]s|json)$/;

export const jest: RunnerAdapter = {
  title: 'Jest',
  imports: ['@jest/globals', '@fast-check/jest'],
  configFile: CONFIG_FILE,
  commandLine: {
    valueFlags:
      flagSet(`-c --config --rootDir --roots --env --testEnvironment --preset --projects --selectProjects
      --ignoreProjects -t --testNamePattern --testMatch --testRegex --testPathPattern --testPathPatterns
      --testPathIgnorePatterns --setupFiles --setupFilesAfterEnv --transform -w --maxWorkers --maxConcurrency
      --testTimeout --reporters --outputFile --shard --seed --changedSince --coverageDirectory
      --coverageReporters --coverageProvider --collectCoverageFrom --cacheDirectory --workerIdleMemoryLimit`),
    dropped:
      /^(-[iwbuo]|--(no-)?(watch.*|(collect-?)?coverage.*|reporters|outputFile|json|bail|shard|onlyChanged|changedSince|updateSnapshot|run-?in-?band|max-?workers|maxConcurrency|workerIdleMemoryLimit|testPathPatterns?|testTimeout|detectOpenHandles|forceExit|silent|ci))$/i,
    oneFile: [
      '--runInBand',
      '--coverage=false',
      '--reporters=default',
      '--watchman=false',
      '--maxConcurrency=1',
      '--forceExit',
      '--runTestsByPath',
    ],
    essential: [],
    // Jest would keep all that a search logs, and write the snapshots that it comes across.
    inJob: ['--silent', '--ci'],
    noTimeLimit: [`--testTimeout=${FOREVER_MILLISECONDS}`],
    workerVariables: /^JEST_WORKER_ID$/,
  },
  listFiles: async ({ patterns }, ask) =>
    (await ask.runner(['--watchman=false', '--listTests', '--json', ...patterns])) as string[],
  planSetUp(suite) {
    const path = findConfigFile(suite, ['--config', '-c'], CONFIG_FILE);
    return addToConfigList(suite, { path, keys: ['setupFiles'], hasProjects: true });
  },
  testSyntax: (isInstalled) => withExpect(isInstalled('@jest/globals') ? '@jest/globals' : undefined),
  inProcess: jestInProcess,
};

import type { RunnerAdapter } from '../adapter.ts';
import { flagSet } from '../command-line.ts';
import { expand, EXTENSION } from '../globs.ts';
import { returningTest, withNodeAssert } from '../test-syntax.ts';
import { nodeInProcess } from './in-process.ts';
import { addToScript } from './set-up.ts';

const DEFAULT_FILES = [
  `**/*{.,-,_}test.${EXTENSION}`,
  `**/{test,test-*}.${EXTENSION}`,
  `**/test/**/*.${EXTENSION}`,
];

export const node: RunnerAdapter = {
  title: 'node:test',
  imports: ['node:test'],
  commandLine: {
    valueFlags: flagSet(`-r --require --import --loader --experimental-loader -C --conditions --env-file
      --env-file-if-exists --disable-warning --tsconfig --test-reporter --test-reporter-destination
      --test-name-pattern --test-skip-pattern --test-concurrency --test-timeout --test-shard --test-isolation
      --test-global-setup --test-coverage-include --test-coverage-exclude`),
    dropped:
      /^--(test|watch.*|experimental-test-(coverage|isolation)|test-(reporter.*|concurrency|timeout|shard|isolation|coverage.*|update-snapshots))$/,
    // Without `--test`, Node runs the file in this process instead of a child.
    oneFile: ['--test-reporter=spec'],
    essential: [],
    inJob: [],
    noTimeLimit: [],
    nodeFlag: '--test',
    workerVariables: /^NODE_TEST_CONTEXT$/,
  },
  listFiles: ({ folder, patterns }) => expand(folder, patterns.length > 0 ? patterns : DEFAULT_FILES),
  planSetUp: addToScript,
  testSyntax: () => withNodeAssert(["import { test } from 'node:test';"], returningTest('test')),
  inProcess: nodeInProcess,
};

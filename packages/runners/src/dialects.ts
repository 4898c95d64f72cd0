import type { Runner } from '@longcheck/protocol/suite-settings';

/** What Longcheck has to know of one runner's command line. */
export interface Dialect {
  readonly title: string;
  /** Modules that only this runner's test files import. */
  readonly imports: readonly string[];
  readonly configFile?: RegExp;
  /** Flags followed by a value, which must not be taken for a test file. */
  readonly valueFlags: ReadonlySet<string>;
  /** The project's flags that would watch, report, shard, retry or stop early. */
  readonly dropped: RegExp;
  /** Runs one file, its tests one at a time, each once. The file's path follows. */
  readonly oneFile: readonly string[];
  /** Without these a run would never end, or end a search. They are added to a configured command too. */
  readonly essential: readonly string[];
  readonly inJob: readonly string[];
  readonly noTimeLimit: readonly string[];
}

/** The longest delay that a timer takes. Jest and AVA have no value for "none". */
const FOREVER_MILLISECONDS = 2 ** 31 - 1;

function flags(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

export const dialects: Readonly<Record<Runner, Dialect>> = {
  vitest: {
    title: 'Vitest',
    imports: ['vitest', '@fast-check/vitest'],
    configFile: /^vitest\.(config|workspace)\.([cm]?[jt]s|json)$/,
    valueFlags:
      flags(`-c --config -r --root --dir --project --workspace --environment --pool --mode --reporter
      --outputFile --exclude -t --testNamePattern --testTimeout --test-timeout --hookTimeout --maxWorkers
      --max-workers --minWorkers --maxConcurrency --bail --retry --shard --configLoader --execArgv
      --coverage.provider --coverage.reporter --coverage.include --coverage.exclude`),
    dropped:
      /^(-w|-u|--(no-)?(watch|run|ui|open|update|coverage|reporter|outputFile|bail|retry|shard|changed|typecheck|silent|passWithNoTests|file-?parallelism|max-?concurrency|test-?timeout)(\..*)?)$/i,
    oneFile: [
      '--coverage.enabled=false',
      '--typecheck.enabled=false',
      '--reporter=default',
      '--no-file-parallelism',
      '--maxConcurrency=1',
      '--bail=0',
      '--retry=0',
      '--no-cache',
    ],
    essential: ['--run'],
    inJob: [],
    noTimeLimit: ['--testTimeout=0'],
  },
  jest: {
    title: 'Jest',
    imports: ['@jest/globals', '@fast-check/jest'],
    configFile: /^jest\.config\.([cm]?[jt]s|json)$/,
    valueFlags:
      flags(`-c --config --rootDir --roots --env --testEnvironment --preset --projects --selectProjects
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
  },
  node: {
    title: 'node:test',
    imports: ['node:test'],
    valueFlags: flags(`-r --require --import --loader --experimental-loader -C --conditions --env-file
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
  },
  mocha: {
    title: 'Mocha',
    imports: ['mocha'],
    configFile: /^\.mocharc\.([cm]?js|jsonc?|ya?ml)$/,
    valueFlags: flags(`-r --require --import --loader --config --package --file --ignore --exclude --extension
      -u --ui -R --reporter -O --reporter-option --reporter-options -t --timeout --timeouts -s --slow -g --grep
      -f --fgrep -j --jobs --retries -n --node-option --global --globals --watch-files --watch-ignore`),
    dropped: /^(-[wbpjROt]|--(no-)?(watch.*|bail|parallel|jobs|reporter.*|retries|timeouts?|exit))$/,
    oneFile: ['--no-parallel', '--no-bail', '--no-watch', '--retries=0', '--reporter=spec', '--exit'],
    essential: [],
    inJob: [],
    noTimeLimit: ['--timeout=0'],
  },
  ava: {
    title: 'AVA',
    imports: ['ava', '@fast-check/ava'],
    configFile: /^ava\.config\.[cm]?js$/,
    valueFlags: flags('--config -c --concurrency -m --match -T --timeout --node-arguments'),
    dropped: /^(-[wutsT]|--(no-)?(watch|update-snapshots|tap|serial|fail-fast|timeout))$/,
    oneFile: ['--serial', '--no-fail-fast'],
    // AVA's limit on idle time is kept by another thread, where the hook cannot hold it back.
    essential: [`--timeout=${FOREVER_MILLISECONDS}`],
    inJob: [],
    noTimeLimit: [],
  },
};

import { relative } from 'node:path';
import type { AskProject, RunnerAdapter } from '../adapter.ts';
import { flagSet, FOREVER_MILLISECONDS } from '../command-line.ts';
import { addToConfigList, findConfigFile } from '../config-list.ts';
import { CONVENTIONAL_HELPERS, CONVENTIONAL_TESTS, expand } from '../globs.ts';
import { findPackage } from '../package-json.ts';
import { flagValue, type Suite } from '../suite.ts';
import { withNodeAssert } from '../test-syntax.ts';
import { avaInProcess } from './in-process.ts';

const CONFIG_FILE = /^ava\.config\.[cm]?js$/;

async function listFiles(suite: Suite, ask: AskProject): Promise<string[]> {
  const installed = findPackage(suite.folder, 'ava') ?? '';
  const configFile = flagValue(suite, '--config');
  const script = `const { loadConfig } = await import(${JSON.stringify(`file://${installed}/lib/load-config.js`)});
    const loaded = await loadConfig(${JSON.stringify({ configFile })});
    console.log(JSON.stringify((loaded.config ?? loaded).files ?? []));`;
  const configured = suite.patterns.length > 0 ? suite.patterns : ((await ask.script(script)) as string[]);
  const included = configured.filter((pattern) => !pattern.startsWith('!'));
  const excluded = configured.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  return included.length > 0
    ? expand(suite.folder, included, [...excluded, '**/_*.*'])
    : expand(suite.folder, CONVENTIONAL_TESTS, [...excluded, ...CONVENTIONAL_HELPERS]);
}

export const ava: RunnerAdapter = {
  title: 'AVA',
  imports: ['ava', '@fast-check/ava'],
  configFile: CONFIG_FILE,
  commandLine: {
    valueFlags: flagSet('--config -c --concurrency -m --match -T --timeout --node-arguments'),
    dropped: /^(-[wutsT]|--(no-)?(watch|update-snapshots|tap|serial|fail-fast|timeout))$/,
    oneFile: ['--serial', '--no-fail-fast'],
    // AVA's limit on idle time is kept by another thread, where the hook cannot hold it back.
    essential: [`--timeout=${FOREVER_MILLISECONDS}`],
    inJob: [],
    noTimeLimit: [],
    // AVA matches its arguments as globs, which a folder above the project must not take part in.
    fileArgument: relative,
  },
  listFiles,
  planSetUp: (suite) =>
    addToConfigList(suite, { path: findConfigFile(suite, ['--config'], CONFIG_FILE), keys: ['require'] }),
  // AVA fails a test that makes none of its own assertions.
  testSyntax: () =>
    withNodeAssert(["import test from 'ava';"], (title, isSkipped, assertion) =>
      [
        `test${isSkipped ? '.skip' : ''}(${title}, async (t) => {`,
        assertion('await ', ';'),
        '  t.pass();',
        '});',
      ].join('\n'),
    ),
  inProcess: avaInProcess,
};

import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { AskProject, RunnerAdapter } from '../adapter.ts';
import { flagSet } from '../command-line.ts';
import { addToConfigList, findConfigFile } from '../config-list.ts';
import { expand, EXTENSION } from '../globs.ts';
import { findPackage } from '../package-json.ts';
import type { Suite } from '../suite.ts';
import { returningTest, withNodeAssert } from '../test-syntax.ts';
import { mochaInProcess } from './in-process.ts';

const CONFIG_FILE = /^\.mocharc\.([cm]?js|jsonc?|ya?ml)$/;

async function listFiles(suite: Suite, ask: AskProject): Promise<string[]> {
  const installed = findPackage(suite.folder, 'mocha') ?? '';
  const options = ['options.js', 'options.cjs']
    .map((name) => join(installed, 'lib/cli', name))
    .find(existsSync);
  const args = JSON.stringify([...suite.flags.flat(), ...suite.patterns]);
  const script = `const { loadOptions } = await import(${JSON.stringify(`file://${options}`)});
    console.log(JSON.stringify([loadOptions(${args})], undefined, 1));`;
  const [loaded] = (await ask.script(script)) as {
    _: string[];
    recursive?: boolean;
    ignore?: string[];
  }[];
  const specs = loaded?._.length ? loaded._ : ['test'];
  const inFolder = `${loaded?.recursive === true ? '**/' : ''}*.${EXTENSION}`;
  const isFolder = (spec: string): boolean =>
    statSync(resolve(suite.folder, spec), { throwIfNoEntry: false })?.isDirectory() === true;
  const patterns = specs.map((spec) => (isFolder(spec) ? join(spec, inFolder) : spec));
  return expand(suite.folder, patterns, [loaded?.ignore ?? []].flat());
}

export const mocha: RunnerAdapter = {
  title: 'Mocha',
  imports: ['mocha'],
  configFile: CONFIG_FILE,
  commandLine: {
    valueFlags:
      flagSet(`-r --require --import --loader --config --package --file --ignore --exclude --extension
      -u --ui -R --reporter -O --reporter-option --reporter-options -t --timeout --timeouts -s --slow -g --grep
      -f --fgrep -j --jobs --retries -n --node-option --global --globals --watch-files --watch-ignore`),
    dropped: /^(-[wbpjROt]|--(no-)?(watch.*|bail|parallel|jobs|reporter.*|retries|timeouts?|exit))$/,
    oneFile: ['--no-parallel', '--no-bail', '--no-watch', '--retries=0', '--reporter=spec', '--exit'],
    essential: [],
    inJob: [],
    noTimeLimit: ['--timeout=0'],
    workerVariables: /^MOCHA_WORKER_ID$/,
  },
  listFiles,
  planSetUp: (suite) =>
    addToConfigList(suite, { path: findConfigFile(suite, ['--config'], CONFIG_FILE), keys: ['require'] }),
  testSyntax: () => withNodeAssert([], returningTest('it')),
  inProcess: mochaInProcess,
};

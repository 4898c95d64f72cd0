import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { RunnerAdapter } from '../adapter.ts';
import { flagSet } from '../command-line.ts';
import { addToConfigList, findConfigFile, REGISTER, type SetUpEdit } from '../config-list.ts';
import type { Suite } from '../suite.ts';
import { withExpect } from '../test-syntax.ts';
import { vitestInProcess } from './in-process.ts';

const CONFIG_FILE = /^vitest\.(config|workspace)\.([cm]?[jt]s|json)$/;
const VITE_CONFIG_FILE = /^vite\.config\.[cm]?[jt]s$/;
const NEW_CONFIG = `export default {\n  test: { setupFiles: ['${REGISTER}'] },\n};\n`;

function planSetUp(suite: Suite): SetUpEdit {
  const fallback = join(suite.folder, 'vitest.config.mjs');
  const path = findConfigFile(suite, ['--config', '-c'], CONFIG_FILE, VITE_CONFIG_FILE) ?? fallback;
  const edit = addToConfigList(suite, { path, keys: ['test', 'setupFiles'], hasProjects: true });
  if (edit.state !== 'present' && path === fallback && !existsSync(path)) {
    return { path, state: 'edit', before: undefined, after: NEW_CONFIG };
  }
  // Vite's own types do not know the key `test`.
  return edit.state === 'edit' && /vite\.config\.[cm]?ts$/.test(path) && !edit.before?.includes('vitest')
    ? { ...edit, after: `/// <reference types="vitest/config" />\n${edit.after}` }
    : edit;
}

export const vitest: RunnerAdapter = {
  title: 'Vitest',
  imports: ['vitest', '@fast-check/vitest'],
  configFile: CONFIG_FILE,
  commandLine: {
    valueFlags:
      flagSet(`-c --config -r --root --dir --project --workspace --environment --pool --mode --reporter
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
    subcommands: ['run', 'watch', 'dev'],
    workerVariables: /^VITEST(_.*)?$/,
  },
  async listFiles({ patterns }, ask) {
    const listed = await ask.runner(['list', ...patterns, '--filesOnly', '--json']);
    return (listed as { file: string }[]).map(({ file }) => file);
  },
  planSetUp,
  testSyntax: () => withExpect('vitest'),
  inProcess: vitestInProcess,
};

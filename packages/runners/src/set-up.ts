import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { relativePath } from '@longcheck/protocol/property-names';
import type { Runner } from '@longcheck/protocol/suite-settings';
import { prependToList, prependToYamlList } from './config-edit.ts';
import type { RunnerSettings, Suite } from './detect.ts';
import { dialects } from './dialects.ts';
import { readManifest } from './manifest.ts';
import { withoutComments } from './source-mask.ts';
import { findSuites } from './suites.ts';

const REGISTER = 'longcheck/register';

type Change =
  | { readonly state: 'present' }
  | { readonly state: 'edit'; readonly before: string | undefined; readonly after: string }
  | { readonly state: 'manual'; readonly instruction: string };

/** What switches replay on for one suite. `file` is relative to the root. */
export type SetUp = { readonly runner: Runner; readonly file: string } & Change;

/** The list, in each runner's configuration, of modules to load before the tests. */
const LISTS = {
  vitest: ['test', 'setupFiles'],
  jest: ['setupFiles'],
  mocha: ['require'],
  ava: ['require'],
} as const;

const NEW_VITEST_CONFIG = `export default {\n  test: { setupFiles: ['${REGISTER}'] },\n};\n`;

function configFileOf({ runner, folder, flags }: Suite): string | undefined {
  const flag = runner === 'vitest' || runner === 'jest' ? /^(?:--config|-c)[= ](.+)/s : /^--config[= ](.+)/s;
  const named = flags.flatMap((words) => flag.exec(words.join(' '))?.[1] ?? [])[0];
  const names = readdirSync(folder).toSorted();
  const found =
    named ??
    names.find((name) => dialects[runner].configFile?.test(name)) ??
    names.find((name) => runner === 'vitest' && /^vite\.config\.[cm]?[jt]s$/.test(name));
  return found === undefined ? undefined : resolve(folder, found);
}

function isPresent(path: string, text: string): boolean {
  return (/\.ya?ml$/.test(path) ? text.replaceAll(/#.*/g, '') : withoutComments(text)).includes(REGISTER);
}

function changeTo(before: string, after: string | undefined, instruction: string): Change {
  return after === undefined ? { state: 'manual', instruction } : { state: 'edit', before, after };
}

function editScript(suite: Suite, before: string): Change {
  const script = suite.script === undefined ? undefined : readManifest(suite.folder)?.scripts?.[suite.script];
  if (script?.includes(REGISTER) === true) {
    return { state: 'present' };
  }
  const edited = script?.replaceAll(
    /(?<=^|[\s/])(node|tsx)(\s(?:[^&|;]*\s)?--test)(?=\s|$)/g,
    `$1 --import ${REGISTER}$2`,
  );
  const entry = new RegExp(
    String.raw`("${suite.script?.replaceAll(/\W/g, '\\$&')}"\s*:\s*)("(?:\\.|[^"\\])*")`,
    'g',
  );
  const after = before.replaceAll(entry, (text, key: string, value: string) =>
    JSON.parse(value) === script ? key + JSON.stringify(edited) : text,
  );
  return changeTo(
    before,
    after === before ? undefined : after,
    `Run the tests with: node --import ${REGISTER} --test`,
  );
}

function editConfiguration(runner: keyof typeof LISTS, path: string, before: string): Change {
  const list = LISTS[runner];
  const where = runner === 'vitest' || runner === 'jest' ? ', in each project if there are several' : '';
  const instruction = `Put '${REGISTER}' first in ${list.join('.')}${where}.`;
  if (/\.ya?ml$/.test(path)) {
    return changeTo(before, prependToYamlList(before, list[0], REGISTER), instruction);
  }
  const keys = path.endsWith('package.json') ? [runner, ...list] : list;
  const after = prependToList(before, keys, REGISTER, /\.jsonc?$/.test(path));
  // Vite's own types do not know the key `test`.
  const needsTypes = /vite\.config\.[cm]?ts$/.test(path) && !before.includes('vitest');
  return changeTo(
    before,
    after && (needsTypes ? `/// <reference types="vitest/config" />\n${after}` : after),
    instruction,
  );
}

function planFor(root: string, suite: Suite): SetUp {
  const { runner, folder } = suite;
  const fallback = join(folder, runner === 'vitest' ? 'vitest.config.mjs' : 'package.json');
  const path = configFileOf(suite) ?? fallback;
  const about = { runner, file: relativePath(root, path) };
  const before = existsSync(path) ? readFileSync(path, 'utf8') : undefined;
  if (runner === 'node') {
    return { ...about, ...editScript(suite, before ?? '') };
  }
  if (isPresent(path, before ?? '') || suite.flags.flat().some((word) => word.includes(REGISTER))) {
    return { ...about, state: 'present' };
  }
  if (before === undefined && runner === 'vitest' && path === fallback) {
    return { ...about, state: 'edit', before, after: NEW_VITEST_CONFIG };
  }
  return { ...about, ...editConfiguration(runner, path, before ?? '') };
}

/** The one line that each of a project's suites needs. Nothing is written. */
export function planSetUp(projectRoot: string, settings: RunnerSettings): SetUp[] {
  const root = realpathSync(projectRoot);
  const plans = findSuites(root, settings).map((suite) => planFor(root, suite));
  // A second edit of one file would undo the first, so it waits for the next `init`.
  const pending = plans.filter((plan) => plan.state !== 'present');
  return [...pending, ...plans].filter(
    (plan, index, all) => all.findIndex(({ file }) => file === plan.file) === index,
  );
}

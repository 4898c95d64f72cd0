import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { prependToList, prependToYamlList } from './config-edit.ts';
import { withoutComments } from './source-mask.ts';
import { flagValue, type Suite } from './suite.ts';

export const REGISTER = 'longcheck/register';

const YAML = /\.ya?ml$/;

/** What switches replay on for one suite. `path` is absolute. */
export type SetUpEdit = { readonly path: string } & (
  | { readonly state: 'present' }
  | { readonly state: 'edit'; readonly before: string | undefined; readonly after: string }
  | { readonly state: 'manual'; readonly instruction: string }
);

/** The file that one of the flags names, or else the first in the suite's folder that has one of the names. */
export function findConfigFile(
  suite: Suite,
  flags: readonly string[],
  ...names: RegExp[]
): string | undefined {
  const files = readdirSync(suite.folder).toSorted();
  const found =
    flagValue(suite, ...flags) ?? names.flatMap((name) => files.filter((file) => name.test(file)))[0];
  return found === undefined ? undefined : resolve(suite.folder, found);
}

/** A configuration's list of the modules to load before the tests. */
export interface ConfigList {
  /** Undefined for the runner's key in `package.json`. */
  readonly path: string | undefined;
  readonly keys: readonly [string, ...string[]];
  /** Whether a configuration can hold projects, each with a list of its own. */
  readonly hasProjects?: boolean;
}

/** Puts `longcheck/register` first in the list, or says how to where the file's shape leaves a doubt. */
export function addToConfigList(suite: Suite, list: ConfigList): SetUpEdit {
  const { path = join(suite.folder, 'package.json'), keys } = list;
  const before = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const code = YAML.test(path) ? before.replaceAll(/#.*/g, '') : withoutComments(before);
  if ([code, ...suite.flags.flat()].some((text) => text.includes(REGISTER))) {
    return { path, state: 'present' };
  }
  const keysInFile = path.endsWith('package.json') ? [suite.runner, ...keys] : keys;
  const after = YAML.test(path)
    ? prependToYamlList(before, keys[0], REGISTER)
    : prependToList(before, keysInFile, REGISTER, /\.jsonc?$/.test(path));
  const where = list.hasProjects === true ? ', in each project if there are several' : '';
  return after === undefined
    ? { path, state: 'manual', instruction: `Put '${REGISTER}' first in ${keys.join('.')}${where}.` }
    : { path, state: 'edit', before, after };
}

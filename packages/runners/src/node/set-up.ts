import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REGISTER, type SetUpEdit } from '../config-list.ts';
import { readPackageJson } from '../package-json.ts';
import type { Suite } from '../suite.ts';

/** node:test has no configuration file, so the set-up goes into the script that starts it. */
export function addToScript(suite: Suite): SetUpEdit {
  const path = join(suite.folder, 'package.json');
  const before = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const script =
    suite.script === undefined ? undefined : readPackageJson(suite.folder)?.scripts?.[suite.script];
  if (script?.includes(REGISTER) === true) {
    return { path, state: 'present' };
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
  return after === before
    ? { path, state: 'manual', instruction: `Run the tests with: node --import ${REGISTER} --test` }
    : { path, state: 'edit', before, after };
}

import { resolve } from 'node:path';
import { relativePath } from '@longcheck/protocol/property-names';
import { findTestFiles } from '@longcheck/runners/test-files';
import { readConfig } from '../config/read.ts';
import type { Config } from '../config/schema.ts';
import { resolveSettings, type SettingFlags, type Settings } from '../config/settings.ts';
import { CommandError } from '../errors.ts';
import { findRoot, isWithin } from './root.ts';
import { unbuiltError } from './unbuilt.ts';

export interface LocalProject {
  readonly root: string;
  readonly config: Config;
  readonly settings: Settings;
}

export function openProject(flags: SettingFlags = {}): LocalProject {
  const root = findRoot(process.cwd());
  const config = readConfig(root);
  return { root, config, settings: resolveSettings(config, flags) };
}

function fromRoot(root: string, pattern: string): string {
  if (!isWithin(root, resolve(pattern))) {
    throw new CommandError(
      `${pattern} is outside the project at ${root}.`,
      "Run the command in that file's own project.",
    );
  }
  return relativePath(root, resolve(pattern)) || '.';
}

/** The test files that the arguments name, or else the config. With neither, those below the current folder. */
export async function selectFiles(
  { root, config, settings }: LocalProject,
  args: readonly string[],
): Promise<string[]> {
  const patterns = args.length > 0 ? args.map((pattern) => fromRoot(root, pattern)) : (config.files ?? []);
  const found = await findTestFiles(root, settings.suite, patterns);
  const files =
    args.length > 0 ? found : found.filter((file) => isWithin(process.cwd(), resolve(root, file)));
  if (files.length === 0) {
    throw (
      (patterns.length === 0 ? unbuiltError(root) : undefined) ??
      new CommandError(
        patterns.length > 0
          ? `No test file matches ${patterns.join(', ')}.`
          : `No properties found: no test file in ${process.cwd()} uses fast-check.`,
        'Run the command in the project, and name the files that call `fc.assert` if they are not found.',
      )
    );
  }
  return files;
}

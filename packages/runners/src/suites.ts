import { dirname, join } from 'node:path';
import picomatch from 'picomatch';
import { globSync } from 'tinyglobby';
import { keptFlags } from './command.ts';
import { configuredSuite, declaredSuites, detectSuite, type RunnerSettings } from './detect.ts';
import { CONVENTIONAL_TESTS, NEVER_SOURCE, SOURCE_FILES } from './globs.ts';
import { foldersUpFrom, readPackageJson } from './package-json.ts';
import { filesReachingFastCheck } from './reach.ts';
import { SuiteError } from './suite-error.ts';
import type { Suite } from './suite.ts';
import { workspacePatterns } from './workspaces.ts';

export const isConventionalTest: (file: string) => boolean = picomatch(CONVENTIONAL_TESTS);

/** The project's source files that may use fast-check, whether they are tests or not. */
export function candidateFiles(root: string): string[] {
  const sources = globSync(SOURCE_FILES, { cwd: root, ignore: NEVER_SOURCE, followSymbolicLinks: false });
  return [...filesReachingFastCheck(root, sources)].toSorted();
}

/** A fixture or an example with a `package.json` of its own is another project, unless it is a workspace. */
function packageFolders(root: string): Set<string> {
  const globs = workspacePatterns(root, readPackageJson(root) ?? {}).map(
    (folder) => `${folder}/package.json`,
  );
  const packageFiles = globSync(globs, {
    cwd: root,
    ignore: NEVER_SOURCE,
    expandDirectories: false,
  });
  return new Set([root, ...packageFiles.map((file) => dirname(join(root, file)))]);
}

function detectedSuites(root: string, file: string, settings: RunnerSettings): Suite[] {
  try {
    return isConventionalTest(file) ? [detectSuite(root, file, settings)] : [];
  } catch (error) {
    if (error instanceof SuiteError) {
      return [];
    }
    throw error;
  }
}

/** The suites of the packages whose files may use fast-check. Before there are any, those of the root. */
export function findSuites(
  root: string,
  settings: RunnerSettings,
  candidates: readonly string[] = candidateFiles(root),
): Suite[] {
  const configured = configuredSuite(root, settings);
  if (configured !== undefined) {
    return [configured];
  }
  const isAllowed = ({ runner }: Suite): boolean =>
    settings.runner === undefined || runner === settings.runner;
  const declared = new Map(
    [...packageFolders(root)].map((folder) => [folder, declaredSuites(folder).filter(isAllowed)]),
  );
  const suites = candidates.flatMap((file) => {
    const folders = foldersUpFrom(dirname(join(root, file)), root);
    const nearest = folders.map((folder) => declared.get(folder) ?? []).find((found) => found.length > 0);
    return nearest ?? detectedSuites(root, file, settings);
  });
  const keyOf = ({ folder, runner, flags, patterns }: Suite): string =>
    JSON.stringify([folder, runner, keptFlags({ runner, flags }), patterns]);
  const all = [...new Set(candidates.length === 0 ? declared.get(root) : suites)];
  return all.filter((suite, index) => all.findIndex((other) => keyOf(other) === keyOf(suite)) === index);
}

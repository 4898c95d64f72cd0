import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import picomatch from 'picomatch';
import type { Runner, SuiteSettings } from '@longcheck/protocol/suite-settings';
import { adapters, runners } from './adapters.ts';
import { importedModules } from './imports.ts';
import { foldersUpFrom, readPackageJson } from './package-json.ts';
import { SuiteError } from './suite-error.ts';
import type { Suite } from './suite.ts';
import { readInvocation, scriptInvocations } from './test-script.ts';

export type RunnerSettings = Pick<SuiteSettings, 'runner' | 'command'>;

function bareSuite(runner: Runner, folder: string): Suite {
  return { runner, folder, environment: {}, nodeFlags: [], flags: [], patterns: [] };
}

/** The suites that a package's scripts start, or else those that it has a configuration for. */
export function declaredSuites(folder: string): Suite[] {
  const packageJson = readPackageJson(folder);
  if (packageJson === undefined) {
    return [];
  }
  const scripted = scriptInvocations(packageJson).map((invocation) => ({ ...invocation, folder }));
  const names = readdirSync(folder);
  const configured = runners
    .filter((runner) => !scripted.some((suite) => suite.runner === runner))
    .filter(
      (runner) => runner in packageJson || names.some((name) => adapters[runner].configFile?.test(name)),
    );
  return [...scripted, ...configured.map((runner) => bareSuite(runner, folder))];
}

function dependedOnSuites(folder: string): Suite[] {
  const packageJson = readPackageJson(folder);
  const dependencies = { ...packageJson?.dependencies, ...packageJson?.devDependencies };
  return runners.filter((runner) => runner in dependencies).map((runner) => bareSuite(runner, folder));
}

function importedRunner(path: string): Runner | undefined {
  const modules = importedModules(readFileSync(path, 'utf8'));
  return runners.find((runner) => adapters[runner].imports.some((name) => modules.includes(name)));
}

function namesFile(suite: Suite, path: string): boolean {
  const file = relative(suite.folder, path).replaceAll('\\', '/');
  return suite.patterns
    .map((pattern) => pattern.replace(/^\.\//, ''))
    .some((pattern) => pattern !== '' && (file.startsWith(pattern) || picomatch.isMatch(file, pattern)));
}

/** The suite that the `command` setting starts, where its words name a runner. */
export function configuredSuite(root: string, settings: RunnerSettings): Suite | undefined {
  const invocation = settings.command === undefined ? undefined : readInvocation(settings.command);
  return invocation === undefined ? undefined : { ...invocation, folder: root };
}

/** The suite that runs a test file: that of the nearest package, with the runner that the file imports. */
export function detectSuite(root: string, file: string, settings: RunnerSettings): Suite {
  const configured = configuredSuite(root, settings);
  if (configured !== undefined) {
    return configured;
  }
  const path = join(root, file);
  const runner = settings.runner ?? importedRunner(path);
  const folders = foldersUpFrom(dirname(path), root);
  const candidates = [...folders.flatMap(declaredSuites), ...folders.flatMap(dependedOnSuites)].filter(
    (suite) => runner === undefined || suite.runner === runner,
  );
  const nearest = candidates.filter((suite) => suite.folder === candidates[0]?.folder);
  const suite = nearest.find((candidate) => candidate.patterns.length === 0 || namesFile(candidate, path));
  const chosen = suite ?? nearest[0];
  if (chosen !== undefined) {
    return chosen;
  }
  if (runner !== undefined) {
    return bareSuite(runner, folders.find((folder) => readPackageJson(folder) !== undefined) ?? root);
  }
  throw new SuiteError(
    `No test runner was found for ${file}.`,
    `Set "runner" in longcheck.config.json to one of ${runners.join(', ')}.`,
  );
}

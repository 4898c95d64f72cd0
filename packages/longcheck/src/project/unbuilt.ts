import { dirname, join } from 'node:path';
import { foldersUpFrom, readPackageJson } from '@longcheck/runners/package-json';
import { candidateFiles } from '@longcheck/runners/suites';
import { CommandError } from '../errors.ts';
import { isWithin } from './root.ts';

const BUILD_STEP = /\b(?:tsc|tsup|babel|swc|esbuild|rollup|webpack|build|compile)\b/;

/** The command that builds a package's tests, where its `test` script needs one. */
function buildCommand(folder: string): string | undefined {
  const { test = '', pretest = '', build, compile } = readPackageJson(folder)?.scripts ?? {};
  const steps = test
    .split(/&&|;/)
    .slice(0, -1)
    .filter((step) => BUILD_STEP.test(step));
  if (BUILD_STEP.test(pretest)) {
    return 'npm run pretest';
  }
  if (steps.length > 0) {
    return steps.map((step) => step.trim().replace(/^(?!(?:npm|npx|pnpm|yarn|node)\b)/, 'npx ')).join(' && ');
  }
  return build === undefined ? compile && 'npm run compile' : 'npm run build';
}

/** For a project whose runner has no file with properties: the error, if its sources have some and it has a build. */
export function unbuiltError(root: string): CommandError | undefined {
  for (const file of candidateFiles(root).filter((name) => isWithin(process.cwd(), join(root, name)))) {
    const command = foldersUpFrom(dirname(join(root, file)), root)
      .map(buildCommand)
      .find(Boolean);
    if (command !== undefined) {
      return new CommandError(
        `No properties found: ${file} uses fast-check, but no file of the test runner's does.`,
        `If the tests run from a build's output, build first, with \`${command}\`. Otherwise name the files that call \`fc.assert\`.`,
      );
    }
  }
  return undefined;
}

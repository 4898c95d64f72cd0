import { readFileSync } from 'node:fs';
import Module from 'node:module';
import { isAbsolute, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import picomatch from 'picomatch';
import { instrument } from '@longcheck/instrument/rewrite/instrument';
import { relativePath } from '@longcheck/protocol/property-names';
import type { ModuleLoading } from '@longcheck/runners/in-process/in-process-adapter';
import { moduleLoaders, runnerPattern } from '@longcheck/runners/in-process/in-process-adapters';
import type { JobOptions } from '@longcheck/runners/job-options';
import { keepSizes, takesSizes } from '../../arbitraries/sizes.ts';
import { fastCheckRewriter } from '../fast-check-patch.ts';
import type { Loader } from '../loading/transform.ts';
import type { Rewriter } from '../rewriter.ts';
import { isTooling } from './tooling.ts';

const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte|coffee)$/;
const TYPESCRIPT = /\.[cm]?ts$/;
const NEVER = /(?:^|\/)(?:node_modules\/(?:fast-check|pure-rand|longcheck)\/|\.yarn\/|\.pnp\.)/;
const CONFIGURATION = runnerPattern('configFiles', /(?:^|\/)(?:babel\.config|\.babelrc)\.[^/]*$/);
const TEST_CODE = runnerPattern(
  'setUpFiles',
  /(?:^|\/)(?:tests?|specs?|__tests__|__mocks__)\/|(?:[.-](?:test|spec)|test[.-]setup|setup-?[tT]ests?)\.[^/]+$/,
);
const MOCKERS = moduleLoaders.flatMap(({ mockers }) => mockers);

const MAP_COMMENT_CHARACTERS = 512;

const { stripTypeScriptTypes } = Module as { stripTypeScriptTypes?: (code: string) => string };

/** Where Node runs TypeScript by itself, the code arrives with its types. Stripping them moves nothing. */
function withoutTypes(code: string, path: string): string | undefined {
  if (stripTypeScriptTypes === undefined || !TYPESCRIPT.test(path)) {
    return undefined;
  }
  try {
    return stripTypeScriptTypes(code);
  } catch {
    return undefined;
  }
}

/** The map file of a build's output, so that its coverage is told in the lines that people wrote. */
function readMapBeside(code: string, path: string): object | undefined {
  const name = /\/\/# sourceMappingURL=((?!data:)\S+)\s*$/.exec(code.slice(-MAP_COMMENT_CHARACTERS))?.[1];
  try {
    return name === undefined
      ? undefined
      : (JSON.parse(readFileSync(new URL(name, pathToFileURL(path)), 'utf8')) as object);
  } catch {
    return undefined;
  }
}

/** pnpm keeps a package at `node_modules/.pnpm/<id>/node_modules/<name>`, which people write without the middle. */
function spellings(file: string): string[] {
  const last = file.lastIndexOf('node_modules/');
  return last > 0 ? [file, file.slice(last)] : [file];
}

function runnerPatchOf(path: string): ModuleLoading['patch'] {
  return moduleLoaders.find(({ patch }) => patch?.path.test(path))?.patch;
}

/** A search and a shrinker must know which arbitraries were given a size. An ordinary run need not. */
const fastCheckInJob: Rewriter = {
  wants: (path) => fastCheckRewriter.wants(path) || takesSizes(path),
  transform(code, path) {
    const patched = fastCheckRewriter.transform(code, path);
    return takesSizes(path) ? keepSizes(patched) : patched;
  },
};

/** Patches fast-check and, in a search, instruments the project's own files and those that it includes. */
export function jobRewriter(job: JobOptions): Rewriter {
  if (job.instrument === undefined) {
    return fastCheckInJob;
  }
  const { root } = job;
  const isIncluded = picomatch([...job.instrument.include], { dot: true });
  const runtime = join(job.runtime, sep);

  function isInstrumented(path: string): boolean {
    const file = relativePath(root, path);
    if (!isAbsolute(path) || !SOURCE.test(file) || NEVER.test(file) || path.startsWith(runtime)) {
      return false;
    }
    const isOwn =
      !file.startsWith('../') && !/(?:^|\/)node_modules\//.test(file) && !CONFIGURATION.test(file);
    return isOwn || spellings(file).some((spelling) => isIncluded(spelling));
  }

  function instrumented(code: string, path: string, loader: Loader): string {
    const file = relativePath(root, path);
    const isTest = file === job.file || ((TEST_CODE.test(file) || isTooling(loader)) && !isIncluded(file));
    const sourceMap =
      moduleLoaders.map((modules) => modules.sourceMapOf(path)).find((map) => map !== undefined) ??
      (file.includes('node_modules/') ? undefined : readMapBeside(code, path));
    const options = { path, root, isTest, sourceMap, mockers: MOCKERS };
    const direct = instrument(code, options);
    const stripped = direct === undefined ? withoutTypes(code, path) : undefined;
    return (stripped === undefined ? direct : instrument(stripped, options))?.code ?? code;
  }

  return {
    wants: (path) => fastCheckInJob.wants(path) || runnerPatchOf(path) !== undefined || isInstrumented(path),
    transform(code, path, loader = 'node') {
      const runnerPatch = runnerPatchOf(path);
      if (runnerPatch !== undefined) {
        return runnerPatch.transform(code);
      }
      const patched = fastCheckInJob.transform(code, path);
      return patched === code && isInstrumented(path) ? instrumented(code, path, loader) : patched;
    },
  };
}

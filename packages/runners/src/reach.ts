import { readFileSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { importedModules } from './imports.ts';
import { findPackage, readPackageJson } from './package-json.ts';

const MENTION = /fast-?check|\bfc\.(?:assert|check)\b|\b(?:it|test)(?:\.\w+)*\.prop\b/i;

const EXTENSION = /\.[cm]?[jt]sx?$/;

/** The last part of a module's name, which stays the same behind an alias or a path mapping. */
function stem(name: string): string {
  return basename(name)
    .replace(EXTENSION, '')
    .replace(/^[#@~]/, '');
}

function namesOf(path: string): string[] {
  return stem(path) === 'index' ? ['index', basename(dirname(path)), '.', '..'] : [stem(path)];
}

/** The paths that a relative import of this file can come to, which no stem is equal to. */
function importPathsOf(file: string): string[] {
  const importPath = `./${file.replace(EXTENSION, '')}`;
  return stem(file) === 'index' ? [importPath, `./${posix.dirname(file)}`] : [importPath];
}

function packageName(specifier: string): string | undefined {
  return /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];
}

function dependsOnFastCheck(folder: string, name: string): boolean {
  const installed = findPackage(folder, name);
  const packageJson = installed === undefined ? undefined : readPackageJson(installed);
  const dependencies = Object.keys({ ...packageJson?.dependencies, ...packageJson?.peerDependencies });
  return [packageJson?.name ?? '', ...dependencies].some((dependency) => dependency.includes('fast-check'));
}

/**
 * The files that may use fast-check, themselves or through what they import. Starting a runner takes a
 * second, so files that cannot are left out. An import that does not lead to one of the files is
 * matched by name, which errs on the side of more.
 */
export function filesReachingFastCheck(root: string, files: readonly string[]): Set<string> {
  const importers = new Map<string, string[]>();
  const packages = new Map<string, boolean>();
  const importPaths = new Set(files.flatMap(importPathsOf));
  const reaching = new Set<string>();

  function isFastCheckPackage(folder: string, specifier: string): boolean {
    const name = packageName(specifier);
    const key = `${folder}\0${name}`;
    if (name !== undefined && !packages.has(key)) {
      packages.set(key, dependsOnFastCheck(folder, name));
    }
    return packages.get(key) === true;
  }

  function keyOf(file: string, specifier: string): string {
    const importPath = `./${posix.join(posix.dirname(file), specifier).replace(EXTENSION, '')}`;
    return specifier.startsWith('.') && importPaths.has(importPath) ? importPath : stem(specifier);
  }

  for (const file of files) {
    const source = readFileSync(join(root, file), 'utf8');
    const modules = importedModules(source);
    if (MENTION.test(source) || modules.some((name) => isFastCheckPackage(dirname(join(root, file)), name))) {
      reaching.add(file);
    }
    for (const name of modules.map((specifier) => keyOf(file, specifier))) {
      importers.set(name, importers.get(name) ?? []);
      importers.get(name)?.push(file);
    }
  }
  for (const file of reaching) {
    for (const importer of [...namesOf(file), ...importPathsOf(file)].flatMap(
      (name) => importers.get(name) ?? [],
    )) {
      reaching.add(importer);
    }
  }
  return reaching;
}

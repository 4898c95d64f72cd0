import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { importedModules } from './imports.ts';
import { findPackage, readManifest } from './manifest.ts';

const MENTION = /fast-?check|\bfc\.(?:assert|check)\b|\b(?:it|test)(?:\.\w+)*\.prop\b/i;

/** The last part of a module's name, which stays the same behind an alias or a path mapping. */
function stem(name: string): string {
  return basename(name)
    .replace(/\.[cm]?[jt]sx?$/, '')
    .replace(/^[#@~]/, '');
}

function namesOf(path: string): string[] {
  return stem(path) === 'index' ? ['index', basename(dirname(path)), '.', '..'] : [stem(path)];
}

function packageName(specifier: string): string | undefined {
  return /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];
}

function dependsOnFastCheck(folder: string, name: string): boolean {
  const installed = findPackage(folder, name);
  const manifest = installed === undefined ? undefined : readManifest(installed);
  const dependencies = Object.keys({ ...manifest?.dependencies, ...manifest?.peerDependencies });
  return [manifest?.name ?? '', ...dependencies].some((dependency) => dependency.includes('fast-check'));
}

/**
 * The files that may use fast-check, themselves or through what they import. Starting a runner takes a
 * second, so files that cannot are left out. Imports are matched by name, which errs on the side of more.
 */
export function filesReachingFastCheck(root: string, files: readonly string[]): Set<string> {
  const importers = new Map<string, string[]>();
  const packages = new Map<string, boolean>();
  const reaching = new Set<string>();

  function isFastCheckPackage(folder: string, specifier: string): boolean {
    const name = packageName(specifier);
    const key = `${folder}\0${name}`;
    if (name !== undefined && !packages.has(key)) {
      packages.set(key, dependsOnFastCheck(folder, name));
    }
    return packages.get(key) === true;
  }

  for (const file of files) {
    const source = readFileSync(join(root, file), 'utf8');
    const modules = importedModules(source);
    if (MENTION.test(source) || modules.some((name) => isFastCheckPackage(dirname(join(root, file)), name))) {
      reaching.add(file);
    }
    for (const name of modules.map(stem)) {
      importers.set(name, importers.get(name) ?? []);
      importers.get(name)?.push(file);
    }
  }
  for (const file of reaching) {
    for (const importer of namesOf(file).flatMap((name) => importers.get(name) ?? [])) {
      reaching.add(importer);
    }
  }
  return reaching;
}

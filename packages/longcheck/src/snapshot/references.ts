import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { CODE_FILE } from '../git/changes.ts';
import { isRecord } from '../local/files.ts';
import { readPackage } from '../project/root.ts';

/** A pattern is enough here: a wrong match only asks whether a path exists. */
const IMPORT = /\b(?:from|import|require|resolve|URL)\s*\(?\s*['"`]([^'"`\n]{1,512})['"`]/g;
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/;
const ENTRY_FIELDS = ['main', 'module', 'exports', 'imports', 'bin'];
/** A larger file is a bundle, which has what it needs inside. */
const MAX_SCANNED_BYTES = 1024 * 1024;

/** What a file says that it loads. */
export interface References {
  /** Absolute, and perhaps without the file's extension. */
  readonly paths: string[];
  readonly packages: string[];
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) {
    return Object.values(value).flatMap(stringsIn);
  }
  return typeof value === 'string' ? [value] : [];
}

function packageNames(words: readonly string[]): string[] {
  return words.flatMap((word) => PACKAGE_NAME.exec(word)?.[0] ?? []);
}

function referencesOfManifest(folder: string): References {
  const manifest = readPackage(folder);
  const entries = stringsIn(ENTRY_FIELDS.map((field) => manifest[field]));
  const script = isRecord(manifest.scripts) ? stringsIn(manifest.scripts.test).join() : '';
  return {
    paths: entries.map((entry) => resolve(folder, entry.replace(/\*.*/, ''))),
    packages: packageNames(script.split(/[\s='"]+/)),
  };
}

export function readReferences(path: string): References {
  if (basename(path) === 'package.json') {
    return referencesOfManifest(dirname(path));
  }
  if (!CODE_FILE.test(path) || statSync(path).size > MAX_SCANNED_BYTES) {
    return { paths: [], packages: [] };
  }
  const specifiers = Array.from(
    readFileSync(path, 'utf8').matchAll(IMPORT),
    ([, specifier = '']) => specifier,
  );
  return {
    paths: specifiers.filter((name) => /^\.\.?\//.test(name)).map((name) => resolve(dirname(path), name)),
    packages: packageNames(specifiers),
  };
}

/** The packages that a package.json asks for. */
export function readDependencies(folder: string, development: boolean): string[] {
  const { dependencies, optionalDependencies, peerDependencies, devDependencies } = readPackage(folder);
  const groups = [dependencies, optionalDependencies, peerDependencies, development ? devDependencies : {}];
  return packageNames(groups.filter(isRecord).flatMap((group) => Object.keys(group)));
}

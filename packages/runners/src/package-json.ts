import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SuiteError } from './suite-error.ts';

type Table = Readonly<Record<string, string | undefined>>;

/** The parts of a `package.json` that say how its tests run. */
export interface PackageJson {
  readonly name?: string;
  readonly version?: string;
  readonly type?: string;
  readonly bin?: string | Table;
  readonly scripts?: Table;
  readonly dependencies?: Table;
  readonly devDependencies?: Table;
  readonly peerDependencies?: Table;
  readonly [key: string]: unknown;
}

export function readPackageJson(folder: string): PackageJson | undefined {
  const path = join(folder, 'package.json');
  if (!existsSync(path)) {
    return undefined;
  }
  try {
    return (JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')) as PackageJson | null) ?? {};
  } catch (error) {
    throw new SuiteError(`${path} cannot be read: ${(error as Error).message}`, 'Correct that file.');
  }
}

/** `folder` and each folder above it, up to `top` or else to the root of the file system. */
export function foldersUpFrom(folder: string, top?: string): string[] {
  const parent = dirname(folder);
  return folder === top || parent === folder ? [folder] : [folder, ...foldersUpFrom(parent, top)];
}

/** Where Node would find a package from `folder`, whatever that package's `exports` allow. */
export function findPackage(folder: string, name: string): string | undefined {
  return foldersUpFrom(folder)
    .map((candidate) => join(candidate, 'node_modules', name))
    .find((candidate) => existsSync(join(candidate, 'package.json')));
}

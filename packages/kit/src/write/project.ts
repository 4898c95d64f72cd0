import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { classicCompiler, type ClassicApi } from './classic-compiler.ts';
import type { Compiler } from './compiler.ts';
import { nativeCompiler, type NativeApi } from './native-compiler.ts';
import { WriteError } from './write-error.ts';

const FIRST_TYPESCRIPT = 5;
const FIRST_NATIVE_TYPESCRIPT = 7;

function readManifest(path: string): { version?: string; type?: string } {
  return JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')) as object;
}

function findUp(file: string, name: string): string | undefined {
  const folder = dirname(file);
  if (existsSync(join(folder, name))) return join(folder, name);
  return folder === file ? undefined : findUp(folder, name);
}

function locate(file: string, specifier: string): string | undefined {
  try {
    return createRequire(file).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** The major version of a package as `file` would import it. */
export function installedMajor(file: string, name: string): number | undefined {
  // Not every package exports its package.json, and Yarn's Plug'n'Play has no node_modules.
  const path =
    findUp(file, join('node_modules', name, 'package.json')) ?? locate(file, `${name}/package.json`);
  return path === undefined ? undefined : Number.parseInt(readManifest(path).version ?? '', 10);
}

/** The folder of the package that holds a file, and whether its files are ES modules. */
export function packageOf(file: string): { folder: string; isModule: boolean } {
  const path = findUp(file, 'package.json');
  return {
    folder: dirname(path ?? file),
    isModule: path !== undefined && readManifest(path).type === 'module',
  };
}

/** The project's own TypeScript, with these files loaded under the first one's tsconfig.json. */
export async function openCompiler(files: readonly [string, ...string[]]): Promise<Compiler> {
  const major = installedMajor(files[0], 'typescript');
  const advice = `Install version 5, 6 or 7: npm install -D typescript`;
  if (major === undefined)
    throw new WriteError(
      '`longcheck write` reads types with TypeScript, which this project does not have.',
      advice,
    );
  if (major < FIRST_TYPESCRIPT)
    throw new WriteError(`TypeScript ${major} is too old for \`longcheck write\`.`, advice);
  if (major < FIRST_NATIVE_TYPESCRIPT)
    return classicCompiler(createRequire(files[0])('typescript') as ClassicApi, files);
  const entry = locate(files[0], 'typescript/sync') ?? locate(files[0], 'typescript/unstable/sync');
  if (entry === undefined)
    throw new WriteError(`This TypeScript ${major} has no API that \`longcheck write\` knows.`, advice);
  return nativeCompiler((await import(pathToFileURL(entry).href)) as NativeApi, files);
}

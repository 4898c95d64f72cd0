import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

export const LOCAL_FOLDER = '.longcheck';
/** A later format gets a folder of its own, so that two releases can share a checkout. */
const FORMAT_FOLDER = 'v1';

export function localPath(root: string, ...parts: readonly string[]): string {
  return join(root, LOCAL_FOLDER, FORMAT_FOLDER, ...parts);
}

/** Readers see the old content or the new, never a part, whoever else is writing. */
export function writeAtomically(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.${basename(path)}.${randomBytes(6).toString('hex')}.tmp`);
  try {
    writeFileSync(draft, content, { flush: true });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Makes `.longcheck/`, which keeps itself out of git. */
export function prepareLocalFolder(root: string): void {
  const ignoreFile = join(root, LOCAL_FOLDER, '.gitignore');
  if (!existsSync(ignoreFile)) {
    writeAtomically(ignoreFile, '*\n');
  }
}

export function writeLocalJson(root: string, parts: readonly string[], value: unknown): void {
  prepareLocalFolder(root);
  writeAtomically(localPath(root, ...parts), JSON.stringify(value));
}

/** Undefined where the file is missing or damaged: another process may just have replaced it. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}

/** The names of a folder's finished JSON files, sorted. */
export function listJson(folder: string): string[] {
  try {
    // Asking is far cheaper than the error, and most of these folders do not exist.
    return (existsSync(folder) ? readdirSync(folder) : []).filter((name) => name.endsWith('.json')).sort();
  } catch {
    return [];
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { askGit, findRepository } from '../git/git.ts';
import { walk } from '../snapshot/walk.ts';

/** Not notes, logs or reports: writing those must not make a lucky pass look like a fix. */
const CODE =
  /\.([cm]?[jt]sx?|vue|svelte|wasm)$|(^|\/)(package(-lock)?\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?)$/;

/** The name that git gives to these bytes, so that committing a file changes nothing. */
function blobId(path: string): string | undefined {
  try {
    const bytes = readFileSync(path);
    return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
  } catch {
    return undefined;
  }
}

function listCode(folder: string, ...flags: readonly string[]): string[] {
  return (askGit(folder, 'ls-files', '-z', ...flags) ?? '').split('\0').filter((line) => CODE.test(line));
}

/** A digest of the source files round a project. In a repository, only those that differ from git's index are read. */
export function digestCode(root: string): string {
  const { top } = findRepository(root);
  const files = new Map<string, string | undefined>();
  for (const line of top === undefined ? [] : listCode(top, '--stage')) {
    files.set(line.slice(line.indexOf('\t') + 1), line.split(' ')[1]);
  }
  const unread =
    top === undefined
      ? walk(root).files.filter((path) => CODE.test(path))
      : listCode(top, '--modified', '--others', '--exclude-standard', '--exclude=node_modules');
  for (const path of unread) {
    files.set(path, blobId(join(top ?? root, path)));
  }
  const lines = [...files].flatMap(([path, id]) => (id === undefined ? [] : [`${id} ${path}`]));
  return createHash('sha256').update(lines.sort().join('\0')).digest('hex').slice(0, 16);
}

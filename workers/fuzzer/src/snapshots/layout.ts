import { lstat, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Manifest, measureSnapshot, type SnapshotEntry } from '@longcheck/protocol/snapshot';
import type { ForeignPackages } from './foreign-packages.ts';

/** Tools keep these caches in node_modules, and Vite cannot load its configuration without the first. */
const CACHE_NAMES = ['.vite-temp', '.vite', '.cache'];

/** The copy is made for every slice and lives in memory, and each folder of packages is a mount. */
const MAX_COPIED = { bytes: 512 * 1024 ** 2, files: 100_000, packageFolders: 500 };

/** An unpacked snapshot, and what the sandbox needs to know to show it. Other paths start from `folder`/files. */
export interface Unpacked {
  /** Holds the folder `files`, and `own-files`: the paths outside node_modules, each ended by NUL. */
  readonly folder: string;
  readonly root: string;
  /** The outermost node_modules folders. */
  readonly packageFolders: readonly string[];
  readonly cacheFolders: readonly string[];
  /** The size of the project's own files, if each slice gets a copy of them to write in. */
  readonly copied: { readonly bytes: number; readonly files: number } | undefined;
  readonly foreign?: ForeignPackages | undefined;
}

export async function describeLayout(manifest: Manifest, folder: string): Promise<Unpacked> {
  const own: SnapshotEntry[] = [];
  const packageFolders = new Set<string>();
  for (const entry of manifest.entries) {
    const packageFolder = /^(.*?\/)??node_modules(?=\/)/s.exec(entry.path)?.[0];
    if (packageFolder === undefined) {
      own.push(entry);
    } else {
      packageFolders.add(packageFolder);
    }
  }
  const present = await keep([...packageFolders], (path) => isFolder(join(folder, 'files', path)));
  const caches = present.flatMap((path) => CACHE_NAMES.map((name) => `${path}/${name}`));
  const cacheFolders = await keep(caches, async (path) => {
    await mkdir(join(folder, 'files', path)).catch(() => {});
    return isFolder(join(folder, 'files', path));
  });
  const paths = own.map(({ path }) => `./${path}\0`);
  await writeFile(join(folder, 'own-files'), paths.join(''), { mode: 0o644 });
  const { bytes, files } = measureSnapshot(own);
  const fits =
    own.every(({ type }) => type !== 'package') &&
    bytes <= MAX_COPIED.bytes &&
    files <= MAX_COPIED.files &&
    present.length <= MAX_COPIED.packageFolders;
  return {
    folder,
    root: manifest.root,
    packageFolders: present,
    cacheFolders,
    copied: fits ? { bytes, files } : undefined,
  };
}

/** A link must never become the source or the place of a mount. */
async function isFolder(path: string): Promise<boolean> {
  return (await lstat(path).catch(() => undefined))?.isDirectory() ?? false;
}

async function keep(paths: readonly string[], test: (path: string) => Promise<boolean>): Promise<string[]> {
  const kept = [];
  for (const path of paths) {
    if (await test(path)) {
      kept.push(path);
    }
  }
  return kept;
}

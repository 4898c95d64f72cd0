import { statSync } from 'node:fs';
import { relativePath } from '@longcheck/protocol/property-names';
import {
  manifestSchema,
  MAX_MANIFEST_BYTES,
  type Manifest,
  type SnapshotEntry,
} from '@longcheck/protocol/snapshot';
import { foldersUpFrom } from '@longcheck/runners/package-json';
import type { SnapshotRules } from '../config/schema.ts';
import { CommandError } from '../errors.ts';
import { isWithin } from '../project/root.ts';
import { isExecutable, measure, readFile, readPackageArchive, type Blob } from './blob.ts';
import { collectContents } from './collect.ts';
import type { Contents, Omission } from './contents.ts';
import { HashCache } from './hash-cache.ts';

const SIZE_ADVICE =
  'Leave out what the tests do not load, with "snapshot": { "exclude": [] } in longcheck.config.json.';

export interface Snapshot {
  /** The hash of the manifest, which is among the blobs. */
  readonly id: string;
  readonly manifest: Manifest;
  readonly blobs: ReadonlyMap<string, Blob>;
  /** Relative to the project's root. */
  readonly leftOut: readonly { readonly path: string; readonly reason: Omission }[];
}

function byPath(first: { path: string }, second: { path: string }): number {
  return first.path < second.path ? -1 : 1;
}

/** The innermost folder that holds everything, so that links and module resolution keep their meaning. */
function findTop(root: string, contents: Contents): string {
  const paths = [...contents.files, ...contents.packages.keys(), ...contents.links.keys()];
  const top = foldersUpFrom(root).find((folder) => paths.every((path) => isWithin(folder, path)));
  if (top === undefined) {
    throw new CommandError(
      'A linked package is on another drive than the project.',
      'Install a copy of it instead.',
    );
  }
  return top;
}

function checkLimits(manifest: Manifest, bytes: number): void {
  const [issue] = manifestSchema.safeParse(manifest).error?.issues ?? [];
  if (issue !== undefined) {
    const culprit = manifest.entries[Number(issue.path[1])]?.path ?? 'The snapshot';
    throw new CommandError(`${culprit} cannot be uploaded: ${issue.message}.`, SIZE_ADVICE);
  }
  if (bytes > MAX_MANIFEST_BYTES) {
    throw new CommandError('The snapshot has too many files to list.', SIZE_ADVICE);
  }
}

export async function buildSnapshot(root: string, rules: SnapshotRules): Promise<Snapshot> {
  const contents = collectContents(root, rules);
  const top = findTop(root, contents);
  const cache = new HashCache(root);
  const blobs = new Map<string, Blob>();
  const entries: SnapshotEntry[] = [];
  const keep = (blob: Blob): { path: string; hash: string; size: number } => {
    blobs.set(blob.hash, blob);
    return { path: relativePath(top, blob.path), hash: blob.hash, size: blob.size };
  };
  for (const path of contents.files) {
    const blob = await cache.blobOf(path, [path], () => readFile(path));
    entries.push({ type: 'file', ...keep(blob), executable: isExecutable(statSync(path)) });
  }
  for (const [folder, names] of contents.packages) {
    if (names.length > 0) {
      const files = names.map((name) => `${folder}/${name}`);
      const blob = await cache.blobOf(folder, files, () => readPackageArchive(folder, names));
      entries.push({ type: 'package', ...keep(blob), files: names.length });
    }
  }
  for (const [path, target] of contents.links) {
    if (isWithin(top, target)) {
      entries.push({ type: 'link', path: relativePath(top, path), target: relativePath(top, target) });
    }
  }
  cache.save();

  const platform = { os: process.platform, arch: process.arch, node: process.versions.node };
  const manifest: Manifest = {
    version: 1,
    root: relativePath(top, root),
    platform,
    entries: entries.sort(byPath),
  };
  const bytes = Buffer.from(JSON.stringify(manifest));
  checkLimits(manifest, bytes.length);
  const { hash: id, size } = await measure([bytes]);
  blobs.set(id, { path: 'The list of files', hash: id, size, read: () => [bytes] });
  const leftOut = [...contents.leftOut]
    .filter(([path]) => !contents.files.has(path))
    .map(([path, reason]) => ({ path: relativePath(root, path), reason }));
  return { id, manifest, blobs, leftOut: leftOut.sort(byPath) };
}

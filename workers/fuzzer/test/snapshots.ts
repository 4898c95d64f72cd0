import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { createSnapshot } from '@longcheck/store/snapshots/create';
import { insertSmallBlobs } from '@longcheck/store/snapshots/write-blobs';
import { pack } from 'tar-stream';

export const PLATFORM = { os: process.platform, arch: process.arch, node: process.versions.node };

/** Each entry is a tar header with its `content`. */
export function tar(entries) {
  const archive = pack();
  for (const { content = '', ...header } of entries) {
    archive.entry(header, content);
  }
  archive.finalize();
  return buffer(archive);
}

/** Stores a snapshot. A path's value is a file's text, `{ link }`, or `{ archive, files }`. */
export async function storeSnapshot(database, projectId, paths, more = {}) {
  const blobs = [];
  function add(content) {
    const bytes = Buffer.from(content);
    const named = { hash: createHash('sha256').update(bytes).digest('hex'), size: bytes.length };
    blobs.push({ ...named, gzip: gzipSync(bytes) });
    return named;
  }
  const entries = Object.entries(paths).map(([path, value]) => {
    if (typeof value === 'string') {
      return { type: 'file', path, executable: value.startsWith('#!'), ...add(value) };
    }
    return 'link' in value
      ? { type: 'link', path, target: value.link }
      : { type: 'package', path, files: value.files ?? 1, ...add(value.archive) };
  });
  const { hash } = add(JSON.stringify({ version: 1, root: '', platform: PLATFORM, entries, ...more }));
  await insertSmallBlobs(database, { projectId, maxBytes: Infinity }, blobs);
  await createSnapshot(database, projectId, hash);
  return { projectId, snapshotId: hash };
}

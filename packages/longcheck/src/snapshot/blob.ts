import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, statSync, type Stats } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { pack, type Pack } from 'tar-stream';

/** Reading a file in one call is several times quicker than a stream, and this much is safe to hold. */
const MAX_WHOLE_READ_BYTES = 1024 * 1024;

export interface Blob {
  /** What to call it in a message. */
  readonly path: string;
  readonly hash: string;
  readonly size: number;
  readonly read: () => Chunks;
}

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function isExecutable(stats: Stats): boolean {
  return (stats.mode & 0o100) !== 0;
}

export function readFile(path: string): Chunks {
  return statSync(path).size <= MAX_WHOLE_READ_BYTES ? [readFileSync(path)] : createReadStream(path);
}

async function fillArchive(archive: Pack, folder: string, names: readonly string[]): Promise<void> {
  for (const name of names) {
    const path = `${folder}/${name}`;
    const stats = statSync(path);
    // No time or owner, so that the same files give the same hash on every machine.
    const header = { name, mode: isExecutable(stats) ? 0o755 : 0o644, mtime: new Date(0) };
    if (stats.size <= MAX_WHOLE_READ_BYTES) {
      await new Promise<void>((resolve, reject) => {
        archive.entry(header, readFileSync(path), (error) => (error ? reject(error) : resolve()));
      });
    } else {
      await pipeline(createReadStream(path), archive.entry({ ...header, size: stats.size }));
    }
  }
  archive.finalize();
}

export function readPackageArchive(folder: string, names: readonly string[]): Chunks {
  const archive = pack();
  fillArchive(archive, folder, names).catch((error: Error) => archive.destroy(error));
  return archive;
}

export async function measure(chunks: Chunks): Promise<{ hash: string; size: number }> {
  const hash = createHash('sha256');
  let size = 0;
  for await (const chunk of chunks) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { hash: hash.digest('hex'), size };
}

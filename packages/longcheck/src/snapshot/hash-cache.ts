import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import * as z from 'zod';
import { localPath, readJson, writeLocalJson } from '../local/files.ts';
import { measure, type Blob } from './blob.ts';

const FILE = 'hashes.json';
/** Some file systems keep times this coarsely, so a file this young could change again unnoticed. */
const SETTLING_MILLISECONDS = 2000;

const entriesSchema = z.record(z.string(), z.object({ hash: z.string(), size: z.number() }));
type Entries = z.infer<typeof entriesSchema>;

/** Remembers hashes by what `stat` says of the files. No program can set a file's change time back. */
export class HashCache {
  readonly #root: string;
  readonly #known: Entries;
  readonly #used: Entries = {};

  constructor(root: string) {
    this.#root = root;
    this.#known = entriesSchema.safeParse(readJson(localPath(root, FILE))).data ?? {};
  }

  /** `files` are all that `read` reads. */
  async blobOf(path: string, files: readonly string[], read: Blob['read']): Promise<Blob> {
    const stamp = createHash('sha256').update(path);
    const settledBefore = Date.now() - SETTLING_MILLISECONDS;
    let settled = true;
    for (const file of files) {
      const { size, mode, ino, mtimeMs, ctimeMs } = statSync(file);
      stamp.update(`\0${file}\0${size} ${mode} ${ino} ${mtimeMs} ${ctimeMs}`);
      settled &&= ctimeMs < settledBefore;
    }
    const key = stamp.digest('hex');
    const entry = this.#known[key] ?? (await measure(read()));
    if (settled) {
      this.#used[key] = entry;
    }
    return { path, ...entry, read };
  }

  /** Keeps only what this upload used. */
  save(): void {
    try {
      writeLocalJson(this.#root, [FILE], this.#used);
    } catch {
      // A checkout that cannot be written to is only slower to upload.
    }
  }
}

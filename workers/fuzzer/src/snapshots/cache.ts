import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { measureSnapshot } from '@longcheck/protocol/snapshot';
import type { Database } from '@longcheck/store/database';
import { readManifest } from '@longcheck/store/snapshots/read';
import { SliceRefusal } from '../refusal.ts';
import { findForeignPackages } from './foreign-packages.ts';
import { describeLayout, type Unpacked } from './layout.ts';
import { requireNode } from './platform.ts';
import { SNAPSHOT_GONE, unpackSnapshot } from './unpack.ts';

interface Entry {
  readonly folder: string;
  unpacked?: Promise<Unpacked>;
  users: number;
  bytes: number;
}

/** A file takes at least one block of the disk. */
const BLOCK_BYTES = 4096;

/** The snapshots that one worker has unpacked. Those used longest ago go first, and none goes while in use. */
export class SnapshotCache {
  readonly #database: Database;
  readonly #folder: string;
  readonly #maxBytes: number;
  /** In order of last use. */
  readonly #entries = new Map<string, Entry>();
  #made = 0;

  constructor(database: Database, folder: string, maxBytes: number) {
    this.#database = database;
    this.#folder = folder;
    this.#maxBytes = maxBytes;
  }

  async use<Result>(
    { projectId, snapshotId }: { projectId: string; snapshotId: string },
    work: (snapshot: Unpacked) => Promise<Result>,
  ): Promise<Result> {
    const key = `${projectId}/${snapshotId}`;
    const entry = this.#entries.get(key) ?? {
      folder: join(this.#folder, String(this.#made++)),
      users: 0,
      bytes: 0,
    };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    entry.users++;
    try {
      entry.unpacked ??= this.#unpack(entry, projectId, snapshotId).catch(async (error: unknown) => {
        await this.#remove(key, entry);
        throw error;
      });
      return await work(await entry.unpacked);
    } finally {
      entry.users--;
    }
  }

  async #unpack(entry: Entry, projectId: string, snapshotId: string): Promise<Unpacked> {
    const manifest = await readManifest(this.#database, projectId, snapshotId);
    if (manifest === undefined) {
      throw new SliceRefusal(SNAPSHOT_GONE);
    }
    requireNode(manifest.platform);
    const { bytes, files } = measureSnapshot(manifest.entries);
    entry.bytes = bytes + files * BLOCK_BYTES;
    await this.#makeRoom();
    const addons = await unpackSnapshot(this.#database, projectId, manifest, entry.folder);
    const foreign = await findForeignPackages(manifest, join(entry.folder, 'files'), addons);
    return { ...(await describeLayout(manifest, entry.folder)), foreign };
  }

  async #makeRoom(): Promise<void> {
    for (const [key, entry] of this.#entries) {
      const total = [...this.#entries.values()].reduce((sum, { bytes }) => sum + bytes, 0);
      if (total > this.#maxBytes && entry.users === 0) {
        await this.#remove(key, entry);
      }
    }
  }

  async #remove(key: string, entry: Entry): Promise<void> {
    this.#entries.delete(key);
    await rm(entry.folder, { recursive: true, force: true });
  }
}

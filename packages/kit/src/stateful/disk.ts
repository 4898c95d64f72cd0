/**
 * Files that outlive a crash. Their contents are safe only after `sync`. Creating, renaming and
 * removing a file are atomic and safe at once, and renaming does not sync.
 */
export interface Disk {
  /** The whole file, or undefined if there is none. */
  read(name: string): Promise<Uint8Array | undefined>;
  /** Empties the file and then appends, so a crash can leave it empty. Text is written as UTF-8. */
  write(name: string, data: Uint8Array | string): Promise<void>;
  append(name: string, data: Uint8Array | string): Promise<void>;
  sync(name: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  remove(name: string): Promise<void>;
  /** The names of all files, sorted. */
  list(): Promise<string[]>;
}

type Change = Uint8Array | 'truncate';

interface File {
  synced: Uint8Array;
  changes: Change[];
}

function sizeOf(change: Change): number {
  return change === 'truncate' ? 1 : change.length;
}

/** The contents once the first `limit` bytes of the changes are made. */
function contents(file: File, limit = Infinity): Uint8Array {
  let parts = [file.synced];
  let left = limit;
  for (const change of file.changes) {
    if (left <= 0) break;
    if (change === 'truncate') parts = [];
    else parts.push(change.subarray(0, left));
    left -= sizeOf(change);
  }
  return Buffer.concat(parts);
}

export class MemoryDisk {
  readonly #files = new Map<string, File>();

  #existing(name: string): File {
    const file = this.#files.get(name);
    if (file === undefined) throw Object.assign(new Error(`No such file: ${name}`), { code: 'ENOENT' });
    return file;
  }

  #change(name: string, ...changes: Change[]): void {
    const file = this.#files.get(name) ?? { synced: new Uint8Array(), changes: [] };
    file.changes.push(...changes);
    this.#files.set(name, file);
  }

  readonly methods = {
    read: (name: string): Uint8Array | undefined =>
      this.#files.has(name) ? contents(this.#existing(name)) : undefined,
    write: (name: string, data: Uint8Array | string): void =>
      this.#change(name, 'truncate', Buffer.from(data)),
    append: (name: string, data: Uint8Array | string): void => this.#change(name, Buffer.from(data)),
    sync: (name: string): void => {
      this.#files.set(name, { synced: contents(this.#existing(name)), changes: [] });
    },
    rename: (from: string, to: string): void => {
      const file = this.#existing(from);
      this.#files.delete(from);
      this.#files.set(to, file);
    },
    remove: (name: string): void => {
      this.#files.delete(name);
    },
    list: (): string[] => [...this.#files.keys()].sort(),
  };

  /**
   * Each file with unsynced changes keeps the next of `percentages` of them, which may tear a write.
   * Returns a remark on each file that lost something.
   */
  crash(percentages: readonly number[]): string[] {
    const remarks: string[] = [];
    const unsynced = [...this.#files].filter(([, file]) => file.changes.length > 0);
    for (const [index, [name, file]] of unsynced.entries()) {
      const total = file.changes.reduce((sum, change) => sum + sizeOf(change), 0);
      const kept = Math.floor((total * (percentages[index] ?? 0)) / 100);
      this.#files.set(name, { synced: contents(file, kept), changes: [] });
      if (kept < total)
        remarks.push(`${name} loses ${kept === 0 ? 'all' : 'the end'} of what was not synced`);
    }
    return remarks;
  }
}

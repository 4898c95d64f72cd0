import { readLines } from './files.ts';
import type { Files } from './files.ts';

const LOG = 'log';
const MEMTABLE_LIMIT = 3;

/** A null value is a tombstone: the key was deleted. */
export type Entry = [key: string, value: number | null];

/** A log-structured key-value store: a write-ahead log, a table in memory, and immutable segments. */
export class Store {
  protected readonly files: Files;
  protected memtable = new Map<string, number | null>();
  /** Oldest first. */
  private segments: number[] = [];
  private isBroken = false;

  constructor(files: Files) {
    this.files = files;
  }

  async open(): Promise<this> {
    const names = (await this.files.list()).filter((name) => name.startsWith('segment-'));
    this.segments = names.map((name) => Number(name.slice('segment-'.length))).sort((a, b) => a - b);
    this.memtable = new Map(await readLines<Entry>(this.files, LOG));
    await this.finishRecovery();
    return this;
  }

  /** Starts a new log, since the old one may end in a torn line. */
  protected async finishRecovery(): Promise<void> {
    await this.flush();
  }

  async get(key: string): Promise<number | undefined> {
    if (this.memtable.has(key)) return this.memtable.get(key) ?? undefined;
    for (const segment of this.segments.toReversed()) {
      const entry = (await this.readSegment(segment)).find(([other]) => other === key);
      if (entry !== undefined) return entry[1] ?? undefined;
    }
    return undefined;
  }

  put(key: string, value: number): Promise<void> {
    return this.record([key, value]);
  }

  delete(key: string): Promise<void> {
    return this.record([key, null]);
  }

  /** Turns the table in memory into a segment. */
  flush(): Promise<void> {
    return this.change(async () => {
      if (this.memtable.size > 0) {
        const segment = (this.segments.at(-1) ?? 0) + 1;
        await this.writeSegment(segment, [...this.memtable]);
        this.segments.push(segment);
        this.memtable.clear();
      }
      await this.files.remove(LOG);
    });
  }

  /** Merges the newest segment into the one before it. A crash half way leaves both, which is harmless. */
  compact(): Promise<void> {
    return this.change(async () => {
      const [older, newer] = this.segments.slice(-2);
      if (older === undefined || newer === undefined) return;
      const merged = new Map([...(await this.readSegment(older)), ...(await this.readSegment(newer))]);
      await this.writeSegment(older, this.prune([...merged], this.segments.length === 2));
      await this.files.remove(`segment-${newer}`);
      this.segments.pop();
    });
  }

  /** A tombstone is needed for as long as an older segment may hold its key. */
  protected prune(entries: Entry[], isOldest: boolean): Entry[] {
    return isOldest ? entries.filter(([, value]) => value !== null) : entries;
  }

  private async record(entry: Entry): Promise<void> {
    await this.change(async () => {
      await this.files.append(LOG, `${JSON.stringify(entry)}\n`);
      await this.files.sync(LOG);
      this.memtable.set(...entry);
    });
    if (this.memtable.size >= MEMTABLE_LIMIT) await this.flush();
  }

  /** After a failed write nobody knows what the files hold, so the store takes no more until it is reopened. */
  private async change(work: () => Promise<void>): Promise<void> {
    if (this.isBroken) throw new Error('The store is read-only after a failed write');
    this.isBroken = true;
    await work();
    this.isBroken = false;
  }

  private readSegment(segment: number): Promise<Entry[]> {
    return readLines<Entry>(this.files, `segment-${segment}`);
  }

  private async writeSegment(segment: number, entries: Entry[]): Promise<void> {
    await this.files.write('draft', entries.map((entry) => JSON.stringify(entry)).join('\n'));
    await this.files.sync('draft');
    await this.files.rename('draft', `segment-${segment}`);
  }
}

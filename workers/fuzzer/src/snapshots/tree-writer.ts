import { closeSync, mkdirSync, openSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { isInnerPath, MAX_PATH_DEPTH } from '@longcheck/protocol/snapshot';
import { SliceRefusal } from '../refusal.ts';

/** A folder costs the disk a block and the snapshot's size nothing. Large installs have a tenth of this. */
export const MAX_SNAPSHOT_FOLDERS = 500_000;

/** These say that the snapshot's names clash or are too long, not that this machine is in trouble. */
const BAD_NAME_CODES = new Set(['EEXIST', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG', 'EILSEQ']);

/**
 * Writes below one folder and nowhere else: no link exists until every file and folder does, so nothing is
 * ever written through one. It is synchronous because that is several times faster for many small files.
 */
export class TreeWriter {
  readonly #top: string;
  readonly #folders = new Set(['.']);

  constructor(top: string) {
    this.#top = top;
  }

  async writeFile(
    path: string,
    executable: boolean,
    content: AsyncIterable<Buffer> | Iterable<Buffer>,
  ): Promise<void> {
    this.#prepare(path);
    const file = this.#attempt(path, (place) => openSync(place, 'wx', executable ? 0o755 : 0o644));
    try {
      for await (const piece of content) {
        writeFileSync(file, piece);
      }
    } finally {
      closeSync(file);
    }
  }

  /** Comes last. Each target starts from the top folder. */
  writeLinks(links: readonly { path: string; target: string }[]): void {
    for (const { path } of links) {
      this.#prepare(path);
    }
    for (const { path, target } of links) {
      this.#attempt(path, (place) =>
        symlinkSync(relative(dirname(place), join(this.#top, target)) || '.', place),
      );
    }
  }

  #prepare(path: string): void {
    if (!isInnerPath(path) || path.split('/').length > 2 * MAX_PATH_DEPTH) {
      throw new SliceRefusal(
        `The snapshot was refused: the path ${quote(path)} leads outside it or lies too deep.`,
      );
    }
    this.#makeFolder(dirname(path));
  }

  #makeFolder(path: string): void {
    if (this.#folders.has(path)) {
      return;
    }
    this.#makeFolder(dirname(path));
    this.#attempt(path, (place) => mkdirSync(place, 0o755));
    if (this.#folders.add(path).size > MAX_SNAPSHOT_FOLDERS) {
      throw new SliceRefusal(`The snapshot was refused: it has more than ${MAX_SNAPSHOT_FOLDERS} folders.`);
    }
  }

  #attempt<Result>(path: string, step: (place: string) => Result): Result {
    try {
      return step(join(this.#top, path));
    } catch (error) {
      if (BAD_NAME_CODES.has((error as NodeJS.ErrnoException).code ?? '')) {
        throw new SliceRefusal(
          `The snapshot was refused: the name ${quote(path)} is taken twice or is too long.`,
        );
      }
      throw error;
    }
  }
}

export function quote(path: string): string {
  return JSON.stringify(path.slice(0, 300));
}

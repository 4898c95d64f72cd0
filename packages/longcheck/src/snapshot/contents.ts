import { realpathSync } from 'node:fs';
import picomatch from 'picomatch';
import { relativePath } from '@longcheck/protocol/property-names';

export type Omission = 'secret' | 'ignored' | 'excluded' | 'link';

/** What goes into a snapshot, by real absolute path. */
export class Contents {
  readonly files = new Set<string>();
  /** The files of each installed package, relative to its folder. */
  readonly packages = new Map<string, string[]>();
  /** Each link and where it finally leads. */
  readonly links = new Map<string, string>();
  readonly leftOut = new Map<string, Omission>();
  readonly #root: string;
  readonly #excluded: (path: string) => boolean;

  constructor(root: string, exclude: readonly string[]) {
    this.#root = root;
    const globs = exclude.map((glob) => `${glob.replace(/^\.\/|\/+(?:\*\*)?$/g, '')}{,/**}`);
    this.#excluded = globs.length === 0 ? () => false : picomatch(globs, { dot: true });
  }

  /** False, with a note of it, for what the config excludes. */
  admits(path: string): boolean {
    const excluded = this.#excluded(relativePath(this.#root, path));
    if (excluded) {
      this.leftOut.set(path, 'excluded');
    }
    return !excluded;
  }

  /** Gives the link's target, or undefined where it leads nowhere. */
  addLink(path: string): string | undefined {
    let target: string;
    try {
      target = realpathSync.native(path);
    } catch {
      this.leftOut.set(path, 'link');
      return undefined;
    }
    this.links.set(path, target);
    return target;
  }
}

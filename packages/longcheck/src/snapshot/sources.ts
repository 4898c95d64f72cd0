import { lstatSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { foldersUpFrom } from '@longcheck/runners/package-json';
import { findRepository, listWithGit } from '../git/git.ts';
import { LOCAL_FOLDER } from '../local/files.ts';
import { isWithin } from '../project/root.ts';
import type { Contents } from './contents.ts';
import { readReferences } from './references.ts';
import { holdsPrivateKey, isSecretName } from './secrets.ts';
import { walk } from './walk.ts';

const BUILD_FOLDER = /^(?:dist|build|lib|out|esm|cjs|gen|generated|__generated__)$/;
/** What a test runner can load, as against the images and archives that also lie in such folders. */
const LOADABLE = /\.(?:[cm]?[jt]sx?|vue|svelte|json[5c]?|map|wasm|node|ya?ml)$|(?:^|[\\/])\.\w+rc$/;

/** What the source files of a folder lead to. */
export interface Leads {
  readonly installs: Set<string>;
  readonly packages: Set<string>;
}

/** Collects the files of one folder that is not installed: the project, or a package linked into it. */
export class Sources {
  readonly leads: Leads = { installs: new Set(), packages: new Set() };
  readonly #contents: Contents;
  /** Files and folders that git ignores, and that nothing has been seen to load yet. */
  readonly #ignored = new Set<string>();
  readonly #loaded = new Set<string>();
  readonly #folders = new Set<string>();

  constructor(contents: Contents) {
    this.#contents = contents;
  }

  addFolder(folder: string): void {
    this.#list(folder);
    this.#addBuildOutput();
    this.#ignored.forEach((path) => this.#contents.leftOut.set(path, 'ignored'));
  }

  /** The tracked code and configuration elsewhere in the repository, which imports and `extends` can reach. */
  addSurroundings(folder: string): void {
    const { top } = findRepository(folder);
    if (top === undefined || isWithin(folder, top)) {
      return;
    }
    for (const name of listWithGit(top, 'ls-files', '-z', '--cached')) {
      if (
        LOADABLE.test(name) &&
        !name.split('/').includes('node_modules') &&
        !isWithin(folder, join(top, name))
      ) {
        this.add(top, name, 'unread');
      }
    }
  }

  /** Adds a path below `folder`. Only what is `read` can lead to more. */
  add(folder: string, name: string, treatment: 'read' | 'unread' = 'read'): void {
    const parts = name.split('/');
    const path = resolve(folder, name);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats === undefined || parts.includes(LOCAL_FOLDER) || !this.#contents.admits(path)) {
      return;
    }
    if (parts.includes('node_modules')) {
      this.leads.installs.add(join(folder, ...parts.slice(0, parts.indexOf('node_modules') + 1)));
    } else if (parts.some(isSecretName) || (stats.isFile() && holdsPrivateKey(path, 'project'))) {
      this.#contents.leftOut.set(path, 'secret');
    } else if (stats.isSymbolicLink()) {
      this.#contents.addLink(path);
    } else if (stats.isDirectory()) {
      // A submodule, or a repository inside this one.
      this.#listOnce(path);
    } else if (stats.isFile() && !this.#contents.files.has(path)) {
      this.#contents.files.add(path);
      if (treatment === 'read') {
        this.#follow(path);
      }
    }
  }

  #follow(path: string): void {
    const { paths, packages } = readReferences(path);
    paths.forEach((loaded) => foldersUpFrom(loaded).forEach((part) => this.#loaded.add(part)));
    packages.forEach((name) => this.leads.packages.add(name));
  }

  #listOnce(folder: string): void {
    if (!this.#folders.has(folder)) {
      this.#list(folder);
    }
  }

  #list(folder: string): void {
    this.#folders.add(folder);
    if (findRepository(folder).top === undefined) {
      this.#addAll(folder, () => true);
      return;
    }
    const listing = ['ls-files', '-z', '--others', '--exclude-standard', '--exclude=node_modules'];
    listWithGit(folder, ...listing, '--cached').forEach((name) => this.add(folder, name));
    for (const name of listWithGit(folder, ...listing, '--ignored', '--directory')) {
      if (basename(name) === 'node_modules' || isSecretName(basename(name))) {
        this.add(folder, name);
      } else if (!name.split('/').includes(LOCAL_FOLDER) && resolve(folder, name) !== folder) {
        this.#ignored.add(resolve(folder, name));
      }
    }
  }

  #addAll(folder: string, wanted: (name: string) => boolean): void {
    const { files, links, secrets, installs } = walk(folder);
    [...files.filter(wanted), ...links, ...secrets, ...installs].forEach((name) => this.add(folder, name));
  }

  /** Build output can load more build output, so this goes on until nothing new is wanted. */
  #addBuildOutput(): void {
    for (let before = -1; before !== this.#ignored.size;) {
      before = this.#ignored.size;
      for (const path of this.#ignored) {
        const isFolder = lstatSync(path).isDirectory();
        const loaded = spellings(path).some((spelling) => this.#loaded.has(spelling));
        if (loaded || (isFolder && BUILD_FOLDER.test(basename(path)))) {
          this.#ignored.delete(path);
          if (isFolder) {
            this.#addAll(path, (name) => loaded || LOADABLE.test(name));
          } else {
            [path, `${path}.map`].forEach((file) => this.add(dirname(file), basename(file)));
          }
        }
      }
    }
  }
}

/** The ways in which an import can name a file. */
function spellings(path: string): string[] {
  const stem = path.replace(/\.(?:[cm]?[jt]sx?|json|node)$/, '');
  const folder = stem.endsWith(`${sep}index`) ? [dirname(path)] : [];
  return [path, stem, path.replace(/\.([cm]?)tsx?$/, '.$1js'), ...folder];
}

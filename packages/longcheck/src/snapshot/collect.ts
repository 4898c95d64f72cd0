import { lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import { foldersUpFrom } from '@longcheck/runners/package-json';
import type { SnapshotRules } from '../config/schema.ts';
import { findWorkspace, isWithin } from '../project/root.ts';
import { Contents } from './contents.ts';
import { readDependencies } from './references.ts';
import { holdsPrivateKey, isSecretName } from './secrets.ts';
import { Sources } from './sources.ts';
import { walk } from './walk.ts';

/** Folders in `node_modules` whose children are packages, besides scopes. */
const STORE = /^(?:@.*|\.pnpm|\.store|\.bun)$/;
/** Tools keep their caches in `node_modules`, and change them on every run. */
const CACHE = /^\.(?:cache|tmp|vite.*|jiti|ignored.*)$/;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Finds all that a project's tests can load, following links between packages wherever they lead. */
class Collector {
  readonly contents: Contents;
  /** Real paths of the source folders, `node_modules` folders and packages that are taken whole. */
  readonly #taken = new Set<string>();
  /** Put off until the folders round them are known, so that nothing inside those is taken twice. */
  readonly #pending: (() => void)[] = [];

  constructor(contents: Contents) {
    this.contents = contents;
  }

  collect(root: string, include: readonly string[]): void {
    const workspace = findWorkspace(root);
    const sources = new Sources(this.contents);
    const extra = globSync([...include], {
      cwd: root,
      dot: true,
      ignore: ['**/node_modules/**', '**/.git/**'],
    });
    extra.forEach((name) => sources.add(root, name));
    this.#taken.add(workspace);
    sources.addFolder(workspace);
    sources.leads.installs.forEach((install) => this.#addInstall(install));
    this.#resolveLater(workspace, [...readDependencies(workspace, true), ...sources.leads.packages]);
    sources.addSurroundings(workspace);
    for (const task of this.#pending) {
      task();
    }
  }

  /** Taking a folder does not take the `node_modules` inside it. */
  #isTaken(path: string): boolean {
    const folders = foldersUpFrom(path);
    const install = folders.findIndex((folder) => basename(folder) === 'node_modules');
    return folders
      .slice(0, install === -1 ? undefined : install + 1)
      .some((folder) => this.#taken.has(folder));
  }

  /** A whole `node_modules`, which may itself be a link. */
  #addInstall(path: string): void {
    if (!isFolder(path) || !this.contents.admits(path)) {
      return;
    }
    const folder = lstatSync(path).isSymbolicLink() ? this.contents.addLink(path) : path;
    if (folder !== undefined && !this.#taken.has(folder)) {
      this.#taken.add(folder);
      this.#addChildren(folder);
    }
  }

  #addChildren(folder: string): void {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.name === 'node_modules') {
        this.#addInstall(path);
      } else if (entry.isDirectory() && STORE.test(entry.name)) {
        this.#addChildren(path);
      } else if (isSecretName(entry.name) || CACHE.test(entry.name)) {
        continue;
      } else if (!entry.isFile()) {
        this.#addInstalled(path);
      } else if (
        !entry.name.startsWith('.') &&
        this.contents.admits(path) &&
        !holdsPrivateKey(path, 'installed')
      ) {
        this.contents.files.add(path);
      }
    }
  }

  /** One package in a `node_modules`, or a link to one. */
  #addInstalled(path: string): void {
    if (!this.contents.admits(path)) {
      return;
    }
    const stats = lstatSync(path);
    if (stats.isDirectory()) {
      this.#addPackage(path);
    } else if (stats.isSymbolicLink()) {
      const target = this.contents.addLink(path);
      if (target !== undefined && isFolder(target)) {
        this.#pending.push(() => this.#addLinked(target));
      }
    }
  }

  #addLinked(folder: string): void {
    if (!this.contents.admits(folder) || (this.#isTaken(folder) && !this.#wasIgnored(folder))) {
      return;
    }
    if (folder.split(sep).includes('node_modules')) {
      this.#addPackage(folder);
    } else {
      this.#taken.add(folder);
      new Sources(this.contents).addFolder(folder);
    }
    // It is used as a library, so its own development tools stay behind.
    this.#resolveLater(folder, readDependencies(folder, false));
  }

  /** A linked package can lie inside the project, in a folder that git ignores. */
  #wasIgnored(folder: string): boolean {
    return (
      !this.#taken.has(folder) &&
      foldersUpFrom(folder).some((part) => this.contents.leftOut.get(part) === 'ignored')
    );
  }

  #addPackage(folder: string): void {
    if (this.contents.packages.has(folder)) {
      return;
    }
    this.#taken.add(folder);
    const { files, links, installs } = walk(folder);
    this.contents.packages.set(
      folder,
      files.filter((name) => !holdsPrivateKey(`${folder}/${name}`, 'installed')).sort(),
    );
    links.forEach((name) => this.contents.addLink(join(folder, name)));
    installs.forEach((name) => this.#addInstall(join(folder, name)));
  }

  /** Of a `node_modules` outside the project, only the packages that it needs are taken. */
  #resolveLater(folder: string, names: readonly string[]): void {
    this.#pending.push(() => {
      for (const name of new Set(names)) {
        const install = foldersUpFrom(folder)
          .map((ancestor) => join(ancestor, 'node_modules'))
          .find((candidate) => isFolder(join(candidate, name)));
        if (install !== undefined) {
          this.#addHoisted(install, name);
        }
      }
    });
  }

  #addHoisted(install: string, name: string): void {
    const real = realpathSync.native(install);
    if (real !== install) {
      this.contents.addLink(install);
    }
    const path = join(real, name);
    if (this.#isTaken(path) || this.contents.links.has(path)) {
      return;
    }
    this.#addInstalled(path);
    const nested = [...this.contents.packages.keys()].filter((folder) => isWithin(path, folder));
    nested.forEach((folder) => this.#resolveLater(folder, readDependencies(folder, false)));
  }
}

/** A link is kept only where the snapshot has what it leads to. */
function dropLooseLinks(contents: Contents): void {
  const present = new Set<string>();
  const packages = [...contents.packages].filter(([, files]) => files.length > 0).map(([folder]) => folder);
  for (const path of [...contents.files, ...packages, ...contents.links.keys()]) {
    for (let part = path; !present.has(part); part = dirname(part)) {
      present.add(part);
    }
  }
  for (const [path, target] of contents.links) {
    if (!present.has(target) && !foldersUpFrom(target).some((folder) => contents.packages.has(folder))) {
      contents.links.delete(path);
      contents.leftOut.set(path, 'link');
    }
  }
}

export function collectContents(root: string, rules: SnapshotRules): Contents {
  const collector = new Collector(new Contents(root, rules.exclude ?? []));
  collector.collect(root, rules.include ?? []);
  dropLooseLinks(collector.contents);
  return collector.contents;
}

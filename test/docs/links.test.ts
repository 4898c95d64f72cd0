import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { repository } from './transcript.ts';

/** Installed, built or stored, and so not ours to check. */
const SKIPPED = /^(node_modules|dist|out|fixtures|\..+)$/;

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !SKIPPED.test(name))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)));
}

const files = filesIn(repository).map((path) => relative(repository, path));
const pages = files.filter((path) => path.endsWith('.md'));
const read = (path: string) => readFileSync(join(repository, path), 'utf8');
const proseOf = (page: string) => read(page).replaceAll(/^```.*?^```/gms, '');

/** As GitHub makes them. */
function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function referencesIn(sources: string[], textOf: (path: string) => string, pattern: RegExp) {
  const references = sources.flatMap((from) =>
    [...textOf(from).matchAll(pattern)].map(([, path, anchor]) => ({ from, path, anchor })),
  );
  expect(references).not.toEqual([]);
  return references;
}

function isBroken({ path, anchor }) {
  return !existsSync(join(repository, path)) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
}

const links = () =>
  referencesIn(pages, proseOf, /\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g).map((link) => ({
    ...link,
    path: link.path === '' ? link.from : join(dirname(link.from), link.path),
  }));

test('every relative link leads to a file, and to a heading in it', () => {
  expect(links().filter(isBroken)).toEqual([]);
});

test('every page of the docs is linked from another', () => {
  const linked = links().flatMap(({ from, path }) => (from === path ? [] : path));
  expect(pages.filter((page) => page.startsWith('docs/') && !linked.includes(page))).toEqual([]);
});

test('every page that the source names exists', () => {
  const sources = files.filter((path) => /\.(tsx?|[cm]?js|ya?ml)$/.test(path));
  expect(referencesIn(sources, read, /\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g).filter(isBroken)).toEqual([]);
});

test('every file of this repository that the docs name exists', () => {
  const pattern = /`((?:apps|packages|workers|infra|examples)\/[\w./-]+)`/g;
  expect(referencesIn(pages, proseOf, pattern).filter(isBroken)).toEqual([]);
});

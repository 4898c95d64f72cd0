import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FileLines } from '@longcheck/protocol/coverage';
import { askGit, listWithGit } from './git.ts';

/** Changed lines only order the search, and a change larger than this touches everything anyway. */
const MAX_CHANGED_LINES = 50_000;
const MAX_NEW_FILES = 50;

export const CODE_FILE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;
const INSTALLED = /(?:^|\/)node_modules\//;
const LOCK_FILE = /(?:^|\/)(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock)$/;

/** Code that git has not been told of, relative to the folder. */
function listNewCode(folder: string): string[] {
  const paths = listWithGit(
    folder,
    'ls-files',
    '-z',
    '--others',
    '--exclude-standard',
    '--exclude=node_modules',
  );
  return paths.filter((path) => CODE_FILE.test(path));
}

/** Reports and lock files that a CI job writes beside the code do not make it another commit. */
export function isDirty(folder: string): boolean {
  const changed = listWithGit(folder, 'diff', '-z', '--name-only', '--relative', 'HEAD', '--');
  return (
    changed.some((path) => !LOCK_FILE.test(path) && !INSTALLED.test(path)) || listNewCode(folder).length > 0
  );
}

/** Git ends a name that has a space with a tab, and quotes one that has a quote or a control character. */
function readPath(header: string): string {
  const name = header.replace(/\t$/, '');
  try {
    return name.startsWith('"') ? String(JSON.parse(name)) : name;
  } catch {
    return name;
  }
}

function parseChangedLines(diff: string): FileLines {
  const files: FileLines = [];
  let total = 0;
  for (const section of diff.split(/^diff --git /m)) {
    const path = readPath(/^\+\+\+ (.*)$/m.exec(section)?.[1] ?? '');
    const lines: number[] = [];
    for (const [, first, length = '1'] of CODE_FILE.test(path)
      ? section.matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))? @@/gm)
      : []) {
      // Where lines were only removed, the one before them stands for the change.
      const end = Number(first) + Math.max(1, Number(length));
      for (let line = Math.max(1, Number(first)); line < end && total < MAX_CHANGED_LINES; line++, total++) {
        lines.push(line);
      }
    }
    if (lines.length > 0 && !INSTALLED.test(path)) {
      files.push({ path, lines });
    }
  }
  return files;
}

/** The lines of the project's code that differ from a commit, or none where the clone lacks that commit. */
export function readChangedLines(root: string, since: string): FileLines {
  const options = ['--unified=0', '--inter-hunk-context=0', '--relative', '--no-prefix', '--find-renames'];
  const plain = ['--no-color', '--no-ext-diff', '--no-textconv'];
  const diff = askGit(root, 'diff', ...options, ...plain, '--end-of-options', since, '--');
  const added = listNewCode(root).slice(0, MAX_NEW_FILES);
  return [
    ...parseChangedLines(diff ?? ''),
    ...added.map((path) => ({ path, lines: allLines(join(root, path)) })),
  ];
}

function allLines(path: string): number[] {
  const text = lstatSync(path).isFile() ? readFileSync(path, 'latin1') : '';
  return text
    .trimEnd()
    .split('\n', MAX_CHANGED_LINES / MAX_NEW_FILES)
    .map((_, index) => index + 1);
}

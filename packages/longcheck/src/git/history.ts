import { askGit } from './git.ts';

/** The server's limits. */
const MAX_SUBJECT_CHARACTERS = 1000;
const MAX_AUTHOR_CHARACTERS = 255;
const MAX_PARENTS = 64;

export interface Ancestor {
  readonly sha: string;
  readonly parents: string[];
}

/** The commit and its ancestors. The raw format names parents that a shallow clone lacks; the others hide them. */
export function readAncestry(folder: string, sha: string, limit: number): Ancestor[] {
  const log = askGit(
    folder,
    'rev-list',
    '--format=raw',
    '--date-order',
    `--max-count=${limit}`,
    '--end-of-options',
    sha,
    '--',
  );
  return Array.from(
    log?.matchAll(/^commit (\w+).*\ntree \w+\n((?:parent \w+\n)*)/gm) ?? [],
    ([, commit = '', lines = '']) => ({
      sha: commit,
      parents: (lines.match(/\w{40,}/g) ?? []).slice(0, MAX_PARENTS),
    }),
  );
}

export function readLabel(
  folder: string,
  sha: string,
): { message: string; author: string; committedAt?: string } {
  const label = askGit(
    folder,
    'rev-list',
    '-1',
    '--format=%x00%s%x00%an%x00%ct',
    '--end-of-options',
    sha,
    '--',
  );
  const [, message = '', author = '', seconds] = label?.split('\0') ?? [];
  return {
    message: message.slice(0, MAX_SUBJECT_CHARACTERS),
    author: author.slice(0, MAX_AUTHOR_CHARACTERS),
    committedAt: seconds === undefined ? undefined : new Date(Number(seconds) * 1000).toISOString(),
  };
}

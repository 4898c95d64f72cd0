import { spawnSync } from 'node:child_process';
import { CommandError, codeOf } from '../errors.ts';

/** The file list of the largest snapshot that a server takes. */
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

function spawnGit(folder: string, args: readonly string[]): { output?: string; complaint: string } {
  // A hook sets these relative to its own folder, and they would make every folder look like its repository.
  const { GIT_DIR: _folder, GIT_WORK_TREE: _tree, GIT_INDEX_FILE: _index, ...env } = process.env;
  const { status, stdout, stderr, error } = spawnSync('git', ['-c', 'core.quotePath=false', ...args], {
    cwd: folder,
    env: { ...env, GIT_OPTIONAL_LOCKS: '0', LC_ALL: 'C' },
    encoding: 'utf8',
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  if (error !== undefined) {
    return { complaint: codeOf(error) === 'ENOENT' ? 'git is not installed' : error.message };
  }
  return status === 0 ? { output: stdout, complaint: '' } : { complaint: stderr.trim() };
}

/** Undefined where git refuses, which for a question means "no". */
export function askGit(folder: string, ...args: readonly string[]): string | undefined {
  return spawnGit(folder, args).output?.replace(/\n$/, '');
}

/** For a command that prints paths with `-z`, and must not fail. */
export function listWithGit(folder: string, ...args: readonly string[]): string[] {
  const { output, complaint } = spawnGit(folder, args);
  if (output === undefined) {
    throw new CommandError(
      `git ${args[0]} failed in ${folder}: ${complaint}`,
      'Check that `git status` works there.',
    );
  }
  return output.split('\0').filter((path) => path !== '');
}

/** The top of the repository that the folder is a part of, or why there is none. */
export function findRepository(folder: string): { top: string } | { top?: undefined; reason: string } {
  const { output, complaint } = spawnGit(folder, ['rev-parse', '--show-toplevel']);
  if (output === undefined) {
    return {
      reason: complaint.includes('not a git repository') ? `${folder} is not in a git repository` : complaint,
    };
  }
  const top = output.replace(/\n$/, '');
  if (
    askGit(folder, 'rev-parse', '--show-prefix') !== '' &&
    askGit(folder, 'check-ignore', '-q', '.') !== undefined
  ) {
    return { reason: `${folder} is ignored by the git repository at ${top}` };
  }
  return { top };
}

/** The full hash of a commit that this clone has. */
export function resolveCommit(folder: string, name: string): string | undefined {
  return askGit(folder, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`);
}

/** The way from the repository's top to the folder, such as `packages/app/`. */
export function repositoryPrefix(folder: string): string {
  return findRepository(folder).top === undefined ? '' : (askGit(folder, 'rev-parse', '--show-prefix') ?? '');
}

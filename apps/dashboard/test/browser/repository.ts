import { execFile } from 'node:child_process';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const ROOT = join(import.meta.dirname, '../../../..');
const CLIENT = join(ROOT, 'packages/longcheck/dist/cli.js');

/** A git repository of the `notes` fixture, whose two bugs one constant turns on. */
export async function createRepository() {
  const cwd = await mkdtemp(join(tmpdir(), 'longcheck-notes-'));
  await cp(join(import.meta.dirname, '../fixtures/notes'), cwd, { recursive: true });
  for (const name of ['fast-check', 'pure-rand']) {
    await cp(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name), { recursive: true });
  }
  await writeFile(join(cwd, '.gitignore'), 'node_modules/\n');

  // Without the variables by which CI, git or Vitest would pass this run off as theirs.
  const base = { PATH: process.env.PATH };
  const run = (program, words, env = {}) =>
    promisify(execFile)(program, words, { cwd, env: { ...base, ...env } });
  const git = async (...words) =>
    (await run('git', ['-c', 'user.name=Test', '-c', 'user.email=', ...words])).stdout.trim();
  await git('init', '--initial-branch=main');

  return {
    git,
    write: (path: string, text: string) => writeFile(join(cwd, path), text),
    /** Gives the short hash. */
    async commit(message: string, { buggy }: { buggy: boolean }) {
      const file = join(cwd, 'src/notes.js');
      await writeFile(file, (await readFile(file, 'utf8')).replace(/CHECKED = \w+/, `CHECKED = ${!buggy}`));
      await git('add', '.');
      await git('commit', '--allow-empty', '-m', message);
      return (await git('rev-parse', 'HEAD')).slice(0, 7);
    },
    upload: (settings: Record<string, string>, time: string, ...words: string[]) =>
      run(process.execPath, [CLIENT, 'upload', '--time', time, ...words], settings),
    remove: () => rm(cwd, { recursive: true, force: true }),
  };
}

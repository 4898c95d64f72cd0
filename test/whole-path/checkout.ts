import { execFile, execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const repository = join(import.meta.dirname, '../..');

type Environment = Record<string, string>;
export type Checkout = ReturnType<typeof checkoutAt>;

function newFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'longcheck path-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function git(cwd: string, ...words: string[]) {
  const identity = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  return execFileSync('git', [...identity, ...words], { cwd, encoding: 'utf8' }).trim();
}

/** Copies, as `npm ci` would leave them, since links out of the project make another kind of snapshot. */
function install(root: string, packages: string | undefined) {
  const modules = join(root, 'node_modules');
  if (packages === undefined) {
    for (const name of ['fast-check', 'pure-rand']) {
      cpSync(join(repository, 'node_modules', name), join(modules, name), { recursive: true });
    }
  } else {
    cpSync(packages, modules, { recursive: true, verbatimSymlinks: true });
  }
  for (const name of ['package.json', 'dist']) {
    cpSync(join(repository, 'packages/longcheck', name), join(modules, 'longcheck', name), {
      recursive: true,
    });
  }
}

function checkoutAt(root: string, packages: string | undefined, environment: Environment) {
  install(root, packages);
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|LONGCHECK|NODE_|npm_|GITHUB_|GITLAB_|CI(_|$)|FORCE_COLOR)/.test(name),
  );

  function run([program, ...words]: string[], extra: Environment = {}) {
    const env = { ...Object.fromEntries(inherited), NO_COLOR: '1', ...environment, ...extra };
    return new Promise<{ status: unknown; stdout: string; output: string }>((resolve) => {
      execFile(program, words, { cwd: root, env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
        resolve({
          status: error === null ? 0 : (error.code ?? error.signal),
          stdout,
          output: stdout + stderr,
        }),
      );
    });
  }

  const longcheck = (words: string[], extra?: Environment) =>
    run([process.execPath, 'node_modules/longcheck/dist/cli.js', ...words], extra);

  return {
    root,
    run,
    longcheck,
    async json(words: string[]) {
      const { status, stdout, output } = await longcheck([...words, '--json']);
      if (status !== 0 && status !== 1) {
        throw new Error(output);
      }
      return { status, ...JSON.parse(stdout) };
    },
    edit(file: string, from: string, to: string) {
      const text = readFileSync(join(root, file), 'utf8');
      if (!text.includes(from)) {
        throw new Error(`${file} does not have ${from}`);
      }
      writeFileSync(join(root, file), text.replace(from, to));
    },
    commit(message: string) {
      git(root, 'add', '--all');
      git(root, 'commit', '--quiet', '--message', message);
      return git(root, 'rev-parse', 'HEAD');
    },
    /** A teammate's copy, which shares only the commits and the server. */
    clone() {
      const folder = newFolder();
      git(folder, 'clone', '--quiet', root, '.');
      return checkoutAt(folder, packages, environment);
    },
  };
}

interface ProjectOptions {
  /** The files and folders of `source` to commit. */
  readonly files: string[];
  /** A `node_modules` folder to copy. Without it the project has only fast-check. */
  readonly packages?: string;
  readonly environment: Environment;
}

/** A git repository with one commit and the built client installed, which lasts for one test. */
export function createProject(source: string, { files, packages, environment }: ProjectOptions) {
  const root = newFolder();
  for (const file of files) {
    cpSync(join(source, file), join(root, file), { recursive: true });
  }
  writeFileSync(join(root, '.gitignore'), 'node_modules\n');
  git(root, 'init', '--quiet', '--initial-branch=main');
  const checkout = checkoutAt(root, packages, environment);
  checkout.commit('Start');
  return checkout;
}

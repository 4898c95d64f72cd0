import { execFile } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export type Toolchain = 'older' | 'current' | 'newest';
export type Files = Record<string, string | object>;

const here = fileURLToPath(new URL('.', import.meta.url));
const client = join(here, '../../../longcheck');

export function fixture(name: string) {
  return readFileSync(join(here, 'fixtures', name), 'utf8');
}

/** A folder of files that lasts for one test. Its path has a space, as people's do. */
export function writeProject(files: Files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'longcheck suite-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const write = (added: Files) => {
    for (const [name, content] of Object.entries(added)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(
        join(root, name),
        typeof content === 'string' ? content : JSON.stringify(content, null, 2),
      );
    }
  };
  const read = (name: string) => readFileSync(join(root, name), 'utf8');
  const edit = (name: string, from: string | RegExp, to: string) => {
    if (read(name).replace(from, to) === read(name)) throw new Error(`${name} has no ${from}`);
    write({ [name]: read(name).replace(from, to) });
  };
  write(files);
  return { root, write, read, edit };
}

export function packagesOf(toolchain: Toolchain) {
  return join(here, '../toolchains', toolchain, 'node_modules');
}

export function copyClient(target: string) {
  for (const name of ['package.json', 'dist']) {
    cpSync(join(client, name), join(target, name), { recursive: true });
  }
}

/** A project with a toolchain's packages and the built client installed. */
export function installProject(toolchain: Toolchain, files: Files) {
  const project = runnableProject(files);
  const packages = packagesOf(toolchain);
  const modules = join(project.root, 'node_modules');
  mkdirSync(modules, { recursive: true });
  for (const name of readdirSync(packages).filter((entry) => entry === '.bin' || !entry.startsWith('.'))) {
    symlinkSync(join(packages, name), join(modules, name));
  }
  copyClient(join(modules, 'longcheck'));
  return project;
}

/** A project and the ways to run commands in it. Nothing is installed. */
export function runnableProject(files: Files) {
  const project = writeProject(files);
  const modules = join(project.root, 'node_modules');
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|LONGCHECK|NODE_|npm_|CI$|FORCE_COLOR)/.test(name),
  );
  // The newest toolchain has its own `node` in `.bin`.
  const PATH = [join(modules, '.bin'), dirname(process.execPath), process.env.PATH].join(delimiter);
  const environment = { ...Object.fromEntries(inherited), PATH, NO_COLOR: '1' };
  const run = (command: string[], env = {}) =>
    new Promise<{ status: unknown; stdout: string; output: string }>((resolve) => {
      const options = {
        cwd: project.root,
        env: { ...environment, ...env },
        maxBuffer: 2 ** 26,
        timeout: 150_000,
      };
      execFile('env', command, options, (error, stdout, stderr) =>
        resolve({
          status: error === null ? 0 : (error.code ?? error.signal),
          stdout,
          output: stdout + stderr,
        }),
      );
    });
  const longcheck = (...args: string[]) => run(['node', 'node_modules/longcheck/dist/cli.js', ...args]);
  /** What `npm test` would run, without the time that npm takes to start. */
  const testScript = () => ['sh', '-c', JSON.parse(project.read('package.json')).scripts.test];

  async function json(...args: string[]) {
    const { stdout, output, status } = await longcheck(...args, '--json');
    if (status !== 0 && status !== 1) throw new Error(output);
    return JSON.parse(stdout);
  }

  return {
    ...project,
    environment,
    run,
    longcheck,
    json,
    testScript,
    test: (env = {}) => run(testScript(), env),
  };
}

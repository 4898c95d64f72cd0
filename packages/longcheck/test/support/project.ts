import { execFileSync, spawn } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export const repository = join(import.meta.dirname, '../../../..');
export const cli = join(repository, 'packages/longcheck/dist/cli.js');

/** Nothing of the CI service or the runner that runs these tests. */
export const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(?:GITHUB_|GITLAB_|GIT_|CI_|LONGCHECK_|VITEST|NODE_OPTIONS|NO_COLOR|FORCE_COLOR|INIT_CWD|npm_(?:package|lifecycle|config_local))/.test(
        name,
      ),
  ),
);

export class Folder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  at(name: string) {
    mkdirSync(join(this.path, name), { recursive: true });
    return new Folder(join(this.path, name));
  }

  write(files: Record<string, string | Buffer | object>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.path, name)), { recursive: true });
      const isText = typeof content === 'string' || Buffer.isBuffer(content);
      writeFileSync(join(this.path, name), isText ? content : JSON.stringify(content, undefined, 2));
    }
    return this;
  }

  link(name: string, target: string) {
    mkdirSync(dirname(join(this.path, name)), { recursive: true });
    symlinkSync(target, join(this.path, name));
    return this;
  }

  read(name: string) {
    return readFileSync(join(this.path, name), 'utf8');
  }

  git(...args: string[]) {
    const identity = [
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'commit.gpgsign=false',
    ];
    const options = { cwd: this.path, env: cleanEnv, encoding: 'utf8', stdio: 'pipe' } as const;
    return execFileSync('git', [...identity, ...args], options).trim();
  }

  init() {
    this.git('init', '-q', '-b', 'main');
    return this;
  }

  commit(message: string) {
    this.git('add', '-A');
    this.git('commit', '-q', '--allow-empty', '-m', message);
    return this.git('rev-parse', 'HEAD');
  }

  start(command: string[], env: NodeJS.ProcessEnv = {}) {
    const child = spawn(command[0], command.slice(1), { cwd: this.path, env: { ...cleanEnv, ...env } });
    const seen = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (seen.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (seen.stderr += text));
    const done = new Promise<{ status: number | null; stdout: string; stderr: string; output: string }>(
      (resolve, reject) => {
        child.on('error', reject);
        child.on('close', (status) => resolve({ status, ...seen, output: seen.stdout + seen.stderr }));
      },
    );
    onTestFinished(async () => {
      child.kill();
      await done;
    });
    return { child, seen, done };
  }

  run(command: string[], env?: NodeJS.ProcessEnv) {
    return this.start(command, env).done;
  }

  longcheck(args: string[], env?: NodeJS.ProcessEnv) {
    return this.run([process.execPath, cli, ...args], env);
  }

  /** The ordinary test run, with the set-up line. */
  test(env?: NodeJS.ProcessEnv) {
    return this.run([process.execPath, '--import', 'longcheck/register', '--test'], env);
  }
}

export function temporaryFolder() {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'longcheck client ')));
  onTestFinished(() => rmSync(path, { recursive: true, force: true, maxRetries: 5 }));
  return new Folder(path);
}

export const BUGGY =
  "export const fee = (cents) => {\n  if (cents === 734211) {\n    throw new Error('bad fee');\n  }\n  return 1;\n};\n";
export const FIXED = 'export const fee = (cents) => 1;\n';

export function testFile(name: string, property: string) {
  return `import { test } from 'node:test';
import fc from 'fast-check';
import { fee } from '../fee.js';
test(${JSON.stringify(name)}, () => {
  fc.assert(${property}, { seed: 1 });
});
`;
}

export const FEE_TEST = testFile('has a fee', 'fc.property(fc.nat(), (cents) => fee(cents) === 1)');

/** A node:test project whose bug plain fast-check misses and a search finds at once. */
export function sampleProject(files: Record<string, string | Buffer | object> = {}) {
  const project = temporaryFolder().write({
    'package.json': { name: 'sample', type: 'module', scripts: { test: 'node --test' } },
    '.gitignore': 'node_modules\n',
    'fee.js': BUGGY,
    'test/fee.test.js': FEE_TEST,
    ...files,
  });
  for (const name of ['fast-check', 'pure-rand']) {
    cpSync(join(repository, 'node_modules', name), join(project.path, 'node_modules', name), {
      recursive: true,
    });
  }
  for (const name of ['package.json', 'dist']) {
    const target = join(project.path, 'node_modules/longcheck', name);
    cpSync(join(repository, 'packages/longcheck', name), target, { recursive: true });
  }
  return project;
}

// What the recording and the tests share: a checkout of the shop, its server's API, and the archives.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { brotliDecompressSync } from 'node:zlib';

export const FIXTURES = join(import.meta.dirname, 'fixtures');

/** The stored webhook names it, so it is fixed, and below the ports that the system hands out. */
const WEBHOOK_PORT = 24_871;
/** Two minutes, which ends the wait before a test's hook is given up. */
const ATTEMPTS_AT_PORT = 480;
export const WEBHOOK_URL = `http://127.0.0.1:${WEBHOOK_PORT}/hook`;

export function unpack(name: string, cwd: string) {
  const input = brotliDecompressSync(readFileSync(join(FIXTURES, `${name}.tar.br`)));
  execFileSync('tar', ['-x', '--no-same-owner'], { cwd, input });
}

/** `packages` has the client and fast-check. `client` replaces that client. */
export function shopAt(root: string, packages: string, environment = {}, client?: string) {
  cpSync(packages, join(root, 'node_modules'), { recursive: true });
  if (client !== undefined) {
    rmSync(join(root, 'node_modules/longcheck'), { recursive: true, force: true });
    for (const name of ['package.json', 'dist']) {
      cpSync(join(client, name), join(root, 'node_modules/longcheck', name), { recursive: true });
    }
  }
  // Nothing of the CI that runs this may reach the client, which reads commit and branch from there.
  const env = { PATH: process.env.PATH, HOME: root, NO_COLOR: '1', ...environment };
  const identity = ['-c', 'user.name=Ada', '-c', 'user.email=ada@example.test'];
  const git = (...words: string[]) =>
    execFileSync('git', [...identity, ...words], { cwd: root, env, encoding: 'utf8' }).trim();

  async function longcheck(words: string[], extra = {}) {
    const cli = 'node_modules/longcheck/dist/cli.js';
    const child = spawn(process.execPath, [cli, ...words], { cwd: root, env: { ...env, ...extra } });
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    return { status, stdout, output: stdout + stderr };
  }

  function edit(from: string, to: string) {
    const path = join(root, 'src/shop.js');
    const source = readFileSync(path, 'utf8');
    if (!source.includes(from)) {
      throw new Error(`src/shop.js does not have ${from}`);
    }
    writeFileSync(path, source.replace(from, to));
  }

  return {
    root,
    git,
    edit,
    longcheck,
    fix: (condition: string) => edit(`(${condition}`, `(false && ${condition}`),
    break: (condition: string) => edit(`(false && ${condition}`, `(${condition}`),
    test: (extra = {}) => longcheck(['test', '--', process.execPath, '--test', '--test-reporter=tap'], extra),
    async json(...words: string[]) {
      const { status, stdout, output } = await longcheck([...words, '--json']);
      if (status > 1) {
        throw new Error(output);
      }
      return { status, ...JSON.parse(stdout) };
    },
    commit(message: string) {
      git('add', '--all');
      git('commit', '--quiet', '--allow-empty', '--message', message);
      return git('rev-parse', 'HEAD');
    },
  };
}

/** Calls the shop's routes as the server's administrator. */
export async function signIn(server: { url: string; loginLink(): Promise<string> }, project: string) {
  let cookie = '';
  async function call(path: string, body?: object) {
    const headers = { cookie, 'content-type': 'application/json' };
    const post = body && { method: 'POST', body: JSON.stringify(body) };
    const response = await fetch(`${server.url}/api/v1${path}`, { headers, ...post });
    if (!response.ok) {
      throw new Error(`${path}: ${response.status} ${await response.text()}`);
    }
    cookie = response.headers.get('set-cookie')?.split(';')[0] ?? cookie;
    return JSON.parse((await response.text()) || 'null');
  }
  const { user } = await call('/session/link', { secret: (await server.loginLink()).split('#token=')[1] });
  return { user, api: (path: string, body?: object) => call(`/projects/${project}${path}`, body) };
}

/** Waits its turn, where another run of the tests has the port. */
export async function receiveWebhooks() {
  const received = [];
  const receiver = createServer((request, response) => {
    void text(request).then((body) => {
      received.push({ headers: request.headers, body, ...JSON.parse(body) });
      response.end();
    });
  });
  for (let attempt = 1; ; attempt++) {
    try {
      await once(receiver.listen(WEBHOOK_PORT, '127.0.0.1'), 'listening');
      return { received, close: () => receiver.close().closeAllConnections() };
    } catch (error) {
      if (error.code !== 'EADDRINUSE' || attempt === ATTEMPTS_AT_PORT) {
        throw error;
      }
      await delay(250);
    }
  }
}

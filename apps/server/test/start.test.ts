import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { reportFailure } from '../../../packages/bench/src/hosting/findings.ts';
import { call, upload } from '../../../packages/bench/src/hosting/host.ts';
import { writeBuggyTest, writeProject } from '../../../packages/bench/src/hosting/suite.ts';
import { startExternalPostgres } from './compose.ts';
import { runServer, startServer } from './server.ts';

const folder = mkdtempSync(join(tmpdir(), 'longcheck-test-start-'));
// Longer than a socket's path may be, with a space, below a folder that only its owner can enter.
const data = join(folder, `data ${'x'.repeat(120)}`);
const env = { LONGCHECK_LOG_LEVEL: 'debug' };
let server;
let token;

const listFailures = async (url = server.url) =>
  (await call({ url, token }, '/failures?full=true')).failures.map(({ id, counterexample }) => [
    id,
    counterexample,
  ]);
const post = (path, body, headers = {}) =>
  fetch(`${server.url}/api/v1${path}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  });

beforeAll(async () => {
  // Two commands at once, before any server: they take turns at starting Postgres.
  const [first, second] = await Promise.all(
    [0, 1].map(() => runServer(['token', '--project', 'shop', '--data', data])),
  );
  expect([first, second]).toMatchObject(
    Array(2).fill({ status: 0, stdout: expect.stringMatching(/^lct_\w+\n$/) }),
  );
  token = first.stdout.trim();
  server = await startServer({ data, env, workers: 0 });
  await reportFailure({ url: server.url, token }, 'survives', 'NUL \0, half \ud800, \\.\n\t');
});

afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true, force: true });
});

test('serves its health, the dashboard and the client, and keeps its data private', async () => {
  const answers = await Promise.all(
    ['/healthz', '/', '/longcheck.tgz'].map((path) => fetch(`${server.url}${path}`)),
  );
  expect(
    answers.map(({ status, headers }) => `${status} ${headers.get('content-type').split(';')[0]}`),
  ).toEqual(['200 application/json', '200 text/html', '200 application/gzip']);
  expect(statSync(data).mode & 0o077).toBe(0);
});

test('prints only a link that signs in, and logs no secret', async () => {
  const link = await server.loginLink();
  const [, url, secret] = /^(.*)\/sign-in\/#token=(\w+)$/.exec(link);
  const response = await post('/session/link', { secret });
  const cookie = response.headers.get('set-cookie').split(';')[0];
  expect([url, (await response.json()).user.operator]).toEqual([server.url, true]);
  await post('/session/password', { email: 'ada@example.test', password: 'secret-password' }, { cookie });
  await fetch(`${server.url}/api/v1/session/oidc/callback?code=secret-code`, { redirect: 'manual' });
  await server.printed(/"route":"\/api\/v1\/session\/oidc\/callback"/);

  const databasePassword = readFileSync(join(data, 'postgres-password'), 'utf8');
  const secrets = [secret, token, cookie.split('=')[1], databasePassword, 'secret-password', 'secret-code'];
  expect(secrets.filter((text) => server.output().includes(text))).toEqual([]);
});

test('a second server on the same folder is refused', async () => {
  const { status, stderr } = await runServer(['start', '--data', data, '--port', '0']);
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining(`Another server (process ${server.child.pid}`),
  ]);
});

test.each([
  ['SIGINT', 0],
  ['SIGKILL', null],
])('starts again after %s with all its data', async (signal, status) => {
  const before = await listFailures();
  expect(await server.kill(signal)).toBe(status);
  server = await startServer({ data, env, workers: 0 });
  expect(await listFailures()).toEqual(before);
  expect(before).toHaveLength(1);
});

describe('a backup, taken while the server runs', () => {
  const file = join(folder, 'backup.gz');
  const readRows = (path) =>
    String(gunzipSync(readFileSync(path)))
      .split('\n')
      .toSorted();

  beforeAll(async () => {
    const project = join(folder, 'project');
    writeProject(project);
    await upload({ url: server.url, token }, project, [
      writeBuggyTest(project, 'bug'),
      '--commit',
      'abc',
      '--branch',
      'main',
    ]);
    expect((await runServer(['backup', file, '--data', data])).status).toBe(0);
  });

  async function expectRestored(options) {
    const restored = await startServer({ workers: 0, ...options });
    try {
      expect(await listFailures(restored.url)).toEqual(await listFailures());
      // New rows need the sequences to have been restored too.
      await reportFailure({ url: restored.url, token }, 'after the restore');
      expect(await listFailures(restored.url)).toHaveLength(2);
    } finally {
      await restored.stop();
    }
  }

  test('restores into a new data folder, and never over data', async () => {
    const fresh = join(folder, 'fresh');
    expect(statSync(file).mode & 0o077).toBe(0);
    expect(await runServer(['restore', file, '--data', fresh])).toMatchObject({ status: 0 });
    await expectRestored({ data: fresh });
    expect(await runServer(['restore', file, '--data', data])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('in use already'),
    });
  });

  test('moves to an external Postgres, which a damaged copy leaves untouched', async () => {
    const external = { DATABASE_URL: await startExternalPostgres() };
    const damaged = join(folder, 'damaged.gz');
    for (const damage of [
      () => truncateSync(damaged, statSync(file).size - 4),
      () => writeFileSync(damaged, randomBytes(99)),
    ]) {
      writeFileSync(damaged, readFileSync(file));
      damage();
      expect(await runServer(['restore', damaged], external)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('not a whole'),
      });
    }
    expect(await runServer(['restore', file], external)).toMatchObject({ status: 0 });
    await runServer(['backup', `${file}.again`], external);
    expect(readRows(`${file}.again`)).toEqual(readRows(file));
    await expectRestored({ env: external });
  });
});

test.each([
  [['api'], {}, 'DATABASE_URL is not set'],
  [['start', '--port', 'eighty'], {}, 'must be a number'],
  [['start'], { LONGCHECK_LOG_LEVEL: 'loud' }, 'LONGCHECK_LOG_LEVEL must be'],
  [['backup', 'file', '--data', join(folder, 'absent')], {}, 'There is no data folder'],
  [['login-link', '--email', 'nobody@example.test', '--data', data], {}, 'No account has the address'],
])('%j ends with one message and status 2', async (parameters, env, message) => {
  const { status, stdout, stderr } = await runServer(parameters, env);
  expect([status, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringContaining(message)]]);
});

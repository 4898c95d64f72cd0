import { createHash, randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { canTest } from '../../../infra/scripts/tools.mjs';
import { reportFailure } from '../../../packages/bench/src/hosting/findings.ts';
import { call } from '../../../packages/bench/src/hosting/host.ts';
import { Daemon, listDescendants } from '../../../packages/bench/src/hosting/processes.ts';
import { createTestDatabase } from '../../../packages/store/test/database.ts';
import { runServer, SERVER } from './server.ts';

/** The server as a user other than root, on a machine that bubblewrap has made worse in one way. */
async function confine(hardship, parameters, env = {}) {
  const { url, drop } = await createTestDatabase();
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-test-hardship-'));
  const user = ['--unshare-user', '--uid', '65534', '--gid', '65534', '--die-with-parent'];
  const command = ['bwrap', ...user, '--dev-bind', '/', '/', ...hardship(folder), process.execPath, SERVER];
  const server = new Daemon(
    [...command, ...parameters(folder)],
    { DATABASE_URL: url, ...env },
    /#token=|"the worker is ready"/,
  );
  await runServer(['migrate'], { DATABASE_URL: url });
  onTestFinished(async () => {
    await server.kill('SIGKILL');
    await drop();
    rmSync(folder, { recursive: true, force: true });
  });
  await server.start();
  return { server, folder };
}

const start = (folder) => ['start', '--data', folder, '--port', '0', '--no-demo'];

describe.runIf(canTest('bubblewrap'))('where namespaces are forbidden', () => {
  const forbid = () => ['--disable-userns'];

  test('a server on loopback runs suites with a warning', async () => {
    const { server } = await confine(forbid, start);
    await expect
      .poll(() => server.output, { timeout: 60_000 })
      .toMatch(/Warning: Suites run with no sandbox.*user namespaces/);
  });

  test('a server that others can reach refuses, and so does a worker, unless suites are trusted', async () => {
    const refusal = /There is no sandbox[^]*LONGCHECK_TRUSTED_SUITES/;
    await expect(
      confine(forbid, start, { LONGCHECK_PUBLIC_URL: 'https://fuzz.example.test' }),
    ).rejects.toThrow(refusal);
    await expect(confine(forbid, () => ['worker'])).rejects.toThrow(refusal);
    const { server } = await confine(forbid, () => ['worker'], { LONGCHECK_TRUSTED_SUITES: 'true' });
    expect(server.output).toContain('Suites run with no sandbox');
  });
});

test.runIf(canTest('bubblewrap'))('a full disk gives an error and no damage', async () => {
  const smallDisk = (folder) => ['--size', String(200 * 2 ** 20), '--tmpfs', folder];
  const { server, folder } = await confine(smallDisk, (folder) => [...start(folder), '--workers', '0'], {
    DATABASE_URL: '',
  });
  const [, url, secret] = /(\S+)\/sign-in\/#token=(\w+)/.exec(server.output);
  async function post(path, body, cookie = '') {
    const headers = { 'content-type': 'application/json', cookie };
    const response = await fetch(`${url}/api/v1${path}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
    });
    return { ...(await response.json()), cookie: response.headers.get('set-cookie')?.split(';')[0] };
  }
  const { teams, cookie } = await post('/session/link', { secret });
  const project = await post(`/teams/${teams[0].id}/projects`, { name: 'shop' }, cookie);
  const { secret: token } = await post(
    `/projects/${project.id}/tokens`,
    { name: 'CI', scope: 'upload' },
    cookie,
  );
  const failure = await reportFailure({ url, token }, 'before');

  const content = randomBytes(24 * 2 ** 20);
  const hash = createHash('sha256').update(content).digest('hex');
  const upload = {
    method: 'PUT',
    body: gzipSync(content, { level: 0 }),
    headers: { authorization: `Bearer ${token}`, 'content-type': 'application/gzip' },
  };
  const put = async () => (await fetch(`${url}/api/v1/projects/-/blobs/${hash}`, upload)).status;

  const disk = `/proc/${listDescendants(server.pid)[0].pid}/root${folder}`;
  const { bavail, bsize } = statfsSync(disk);
  writeFileSync(join(disk, 'ballast'), Buffer.alloc(bavail * bsize - 2 ** 20));
  // Postgres refuses the statement if a table cannot grow, and restarts if its log cannot.
  expect([507, 503]).toContain(await put());

  rmSync(join(disk, 'ballast'));
  await expect.poll(put, { timeout: 120_000, interval: 500 }).toBe(200);
  expect((await call({ url, token }, '/failures')).failures).toMatchObject([{ id: failure }]);
});

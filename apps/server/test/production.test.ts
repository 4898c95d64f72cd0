import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { canTest } from '../../../infra/scripts/tools.mjs';
import { call, upload } from '../../../packages/bench/src/hosting/host.ts';
import { Daemon, findFreePort } from '../../../packages/bench/src/hosting/processes.ts';
import { writeBuggyTest, writeProject } from '../../../packages/bench/src/hosting/suite.ts';
import { compose, read, readServices, SECRETS, startExternalPostgres } from './compose.ts';
import { runServer, spawnServer } from './server.ts';

test('every service is unprivileged and checked, and no password has a default', () => {
  for (const [name, service] of Object.entries(readServices())) {
    expect(service).toMatchObject({ user: expect.not.stringMatching(/^(root|0)$/), cap_drop: ['ALL'] });
    expect([service.privileged, service.cap_add]).toEqual([undefined, undefined]);
    expect(service.security_opt.some((option) => option.includes('unconfined'))).toBe(name === 'worker');
    expect(service.healthcheck === undefined).toBe(name === 'migrate');
    expect(service.networks).toEqual(name === 'api' ? ['inside', 'outside'] : ['inside']);
  }
  expect(compose.match(/\$\{\w*PASSWORD(?!:\?)/g)).toBeNull();
});

test.runIf(canTest('redis-server') && canTest('bubblewrap'))(
  "the services' commands and settings find a bug, and drain",
  async () => {
    const folder = mkdtempSync(join(tmpdir(), 'longcheck-test-production-'));
    onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
    const redisPort = String(await findFreePort());
    const services = readServices({
      [`postgres://longcheck:${SECRETS.POSTGRES_PASSWORD}@postgres:5432/longcheck`]:
        await startExternalPostgres(),
      'redis:6379': `127.0.0.1:${redisPort}`,
      "'4870'": "'0'",
      "'9464'": "'0'",
    });
    const redis = new Daemon(
      [...services.redis.command, '--port', redisPort, '--bind', '127.0.0.1', '--dir', folder],
      {},
      /Ready to accept/,
    );
    onTestFinished(() => redis.kill('SIGKILL'));
    await redis.start();

    const early = await runServer(services.api.command, services.api.environment);
    expect(early).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Run `longcheck-server migrate`'),
    });
    expect(await runServer(services.migrate.command, services.migrate.environment)).toMatchObject({
      status: 0,
    });
    const [api, worker] = [services.api, services.worker].map(({ command, environment }) =>
      spawnServer(command, environment),
    );
    onTestFinished(() => Promise.all([api.kill('SIGKILL'), worker.kill('SIGKILL')]));
    const [, url] = await api.printed(/"url":"(.*?)".*is ready/);
    await worker.printed(/is ready/);
    const ports = await Promise.all(
      [api, worker].map(async ({ printed }) => (await printed(/"port":(\d+)/))[1]),
    );
    for (const port of ports) {
      execFileSync(process.execPath, services.worker.healthcheck.test.slice(2), {
        env: { LONGCHECK_METRICS_PORT: port },
      });
    }

    const host = {
      url,
      token: (await runServer(['token', '--project', 'shop'], services.api.environment)).stdout.trim(),
    };
    const project = join(folder, 'project');
    writeProject(project);
    const flags = [
      writeBuggyTest(project, 'bug'),
      '--commit',
      'a'.repeat(40),
      '--branch',
      'main',
      '--time',
      'forever',
    ];
    const { campaign } = await upload(host, project, flags);
    const patience = { timeout: 150_000, interval: 200 };
    await expect.poll(async () => (await call(host, '/failures')).total, patience).toBe(1);
    const listSlices = async () => (await call(host, `/campaigns/${campaign.id}/slices`)).slices;

    const metrics = (
      await Promise.all(ports.map(async (port) => (await fetch(`http://127.0.0.1:${port}/metrics`)).text()))
    ).join('');
    const alerted = read('infra/monitoring/alerts.yml').match(/longcheck_\w+/g);
    expect(alerted.filter((name) => !new RegExp(`^${name}[{ ]`, 'm').test(metrics))).toEqual([]);

    let running;
    await expect
      .poll(async () => (running = (await listSlices()).filter(({ state }) => state === 'running')), patience)
      .not.toEqual([]);
    expect(await worker.kill('SIGTERM')).toBe(0);
    const drained = (await listSlices()).filter(({ id }) => running.some((slice) => slice.id === id));
    expect(drained.map(({ state }) => state)).toEqual(running.map(() => 'done'));

    const hash = createHash('sha256').update('late').digest('hex');
    const headers = {
      authorization: `Bearer ${host.token}`,
      'content-type': 'application/gzip',
      expect: '100-continue',
    };
    const late = request(`${url}/api/v1/projects/-/blobs/${hash}`, { method: 'PUT', headers, agent: false });
    await once(late, 'continue');
    const ended = api.kill('SIGTERM');
    await api.printed(/draining/);
    const [response] = await once(late.end(gzipSync('late')), 'response');
    expect([response.resume().statusCode, await ended]).toEqual([200, 0]);
    const lines = `${api.output()}${worker.output()}`.trim().split('\n');
    expect(lines.map((line) => JSON.parse(line).level).filter((level) => level !== 'info')).toEqual([]);
  },
);

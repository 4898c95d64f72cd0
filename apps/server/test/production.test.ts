import { execFileSync } from 'node:child_process';
import {
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { canTest } from '../../../infra/scripts/tools.mjs';
import { call, upload } from '../../../packages/bench/src/hosting/host.ts';
import { Daemon, findFreePort } from '../../../packages/bench/src/hosting/processes.ts';
import { writeBuggyTest, writeProject } from '../../../packages/bench/src/hosting/suite.ts';
import { createTestDatabase } from '../../../packages/store/test/database.ts';
import { runServer, spawnServer } from './server.ts';

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const compose = read('docker-compose.yml');
const SECRETS = {
  POSTGRES_PASSWORD: 'a-password',
  REDIS_PASSWORD: 'another',
  LONGCHECK_PUBLIC_URL: 'https://fuzz.example.test',
};

/** The services as Compose would fill them in, with every address on loopback. */
function readServices(addresses = {}) {
  let text = compose
    .replace(/(?<!\$)\$\{(\w+):[^}]*\}/g, (_, name) => SECRETS[name] ?? "''")
    .replaceAll('$$', '$');
  for (const [from, to] of Object.entries({ '0.0.0.0': '127.0.0.1', ...addresses })) {
    text = text.replaceAll(from, to);
  }
  return parse(text, { merge: true }).services;
}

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

/** Debian's Postgres where it is installed, set up as the image would. Otherwise that of the test run. */
async function startExternalPostgres(folder) {
  const [version] = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
  const bin = `/usr/lib/postgresql/${version}/bin`;
  if (!existsSync(`${bin}/initdb`)) {
    const { url, drop } = await createTestDatabase({ empty: true });
    onTestFinished(drop);
    return url;
  }
  const { command, environment } = readServices().postgres;
  const asUser =
    process.getuid() === 0 ? ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'] : [];
  const run = (...words) => execFileSync('env', [...asUser, ...words], { cwd: '/', stdio: 'pipe' });
  const data = join(folder, 'postgres');
  mkdirSync(data);
  chownSync(data, process.getuid() || 65534, -1);
  writeFileSync(join(folder, 'password'), environment.POSTGRES_PASSWORD);
  const sign = ['-U', environment.POSTGRES_USER, '-A', 'scram-sha-256', `--pwfile=${folder}/password`];
  run(`${bin}/initdb`, '-D', data, '--no-sync', ...sign, ...environment.POSTGRES_INITDB_ARGS.split(' '));
  const port = String(await findFreePort());
  const place = ['-D', data, '-p', port, '-h', '127.0.0.1', '-k', ''];
  const postgres = new Daemon(
    [...asUser, `${bin}/postgres`, ...command.slice(1), ...place],
    {},
    /ready to accept/,
  );
  onTestFinished(() => postgres.kill('SIGINT'));
  await postgres.start();
  return `postgres://longcheck:${environment.POSTGRES_PASSWORD}@127.0.0.1:${port}/postgres`;
}

test.runIf(canTest('redis-server') && canTest('bubblewrap'))(
  "the services' commands and settings find a bug, and drain",
  async () => {
    const folder = mkdtempSync(join(tmpdir(), 'longcheck-test-production-'));
    execFileSync('chmod', ['711', folder]);
    onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
    const redisPort = String(await findFreePort());
    const services = readServices({
      [`postgres://longcheck:${SECRETS.POSTGRES_PASSWORD}@postgres:5432/longcheck`]:
        await startExternalPostgres(folder),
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
    expect(await api.kill('SIGTERM')).toBe(0);
    const lines = `${api.output()}${worker.output()}`.trim().split('\n');
    expect(lines.map((line) => JSON.parse(line).level).filter((level) => level !== 'info')).toEqual([]);
  },
);

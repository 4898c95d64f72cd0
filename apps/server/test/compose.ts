import { execFileSync } from 'node:child_process';
import {
  chmodSync,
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
import { onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { Daemon, findFreePort } from '../../../packages/bench/src/hosting/processes.ts';
import { createTestDatabase } from '../../../packages/store/test/database.ts';

export const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
export const compose = read('docker-compose.yml');
export const SECRETS = {
  POSTGRES_PASSWORD: 'a-password',
  REDIS_PASSWORD: 'another',
  LONGCHECK_PUBLIC_URL: 'https://fuzz.example.test',
};

/** The services as Compose would fill them in, with every address on loopback. */
export function readServices(addresses = {}) {
  let text = compose
    .replace(/(?<!\$)\$\{(\w+):[^}]*\}/g, (_, name) => SECRETS[name] ?? "''")
    .replaceAll('$$', '$');
  for (const [from, to] of Object.entries({ '0.0.0.0': '127.0.0.1', ...addresses })) {
    text = text.replaceAll(from, to);
  }
  return parse(text, { merge: true }).services;
}

/** Debian's Postgres where it is installed, set up as the image would. Otherwise that of the test run. */
export async function startExternalPostgres() {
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
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-test-external-'));
  chmodSync(folder, 0o711);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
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

// Records what the release stores, by telling a story to its own server and client. Run it again only to add to
// the story, with a loader for TypeScript and on the oldest supported Node: a worker refuses a newer one's snapshots.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { brotliCompressSync, constants } from 'node:zlib';
import pg from 'pg';
import { runServer, startServer } from '../../apps/server/test/server.ts';
import { buildRelease, releasedPackages } from '../../infra/scripts/release.mjs';
import { FIXTURES, receiveWebhooks, shopAt, signIn, WEBHOOK_URL } from './shop.ts';

/** Installed packages are larger than this, and the shop's own files far smaller. */
const SMALLEST_PACKAGE_BYTES = 20_000;

const release = buildRelease(['ci', '--include=dev', '--prefer-offline'], ['run', 'build']);
const program = join(release, 'apps/server/dist/main.js');
const folder = mkdtempSync(join(tmpdir(), 'longcheck-record-'));
const env = { LONGCHECK_ALLOW_PRIVATE_WEBHOOKS: 'true' };
const webhooks = await receiveWebhooks();
const server = await startServer({ program, env });
const token = await server.token('shop');
const connection = { LONGCHECK_URL: server.url, LONGCHECK_TOKEN: token };

cpSync(join(FIXTURES, 'shop'), join(folder, 'checkout'), { recursive: true });
writeFileSync(join(folder, 'checkout/.gitignore'), 'node_modules\n');
const shop = shopAt(join(folder, 'checkout'), releasedPackages(), connection);
shop.git('init', '--quiet', '--template=', '--initial-branch=main');

async function upload(message: string) {
  const commit = shop.commit(message);
  const { campaign } = await shop.json('upload', '--time', '6s', '--seed', '1', '--wait');
  return { commit, campaign };
}

const first = await upload('Open the shop');
const project = new URL(first.campaign.url).searchParams.get('project');
const { user, api } = await signIn(server, project);
const { secret, ...webhook } = await api('/webhooks', { url: WEBHOOK_URL });
shop.break('cents === 734211');
shop.fix('cents === 90125');
await upload('Charge a fee, and round the right way');
shop.fix('cents === 48271');
shop.break('cents === 90125');
await upload('Add the missing rate of tax');
shop.git('checkout', '--quiet', '-b', 'gifts');
shop.break('sheets === 1225');
await upload('Wrap gifts');
shop.git('checkout', '--quiet', 'main');

const list = async () => (await api('/failures?status=all')).failures;
async function seen(message: string) {
  const { id, version } = (await list()).find((failure) => failure.message.includes(message));
  return { id, version };
}
const [fee, light, heavy] = [await seen('fee table'), await seen('too light'), await seen('too heavy')];
await api('/triage', { failures: [fee], action: { type: 'assign', userId: user.id } });
await api(`/failures/${fee.id}/comments`, { text: 'Seen in production on Monday.' });
await api('/triage', {
  failures: [await seen('no label')],
  action: { type: 'mute', reason: 'No such item' },
});
await api(`/failures/${light.id}/merge`, { version: light.version, duplicates: [heavy] });

const details = async () => Promise.all((await list()).map(({ id }) => api(`/failures/${id}`)));
const isBusy = async () =>
  /"bisecting"|"pending"/.test(JSON.stringify([await details(), await deliveries()]));
const deliveries = () => api(`/webhooks/${webhook.id}/deliveries`);
while (await isBusy()) {
  await delay(250);
}
const failures = await details();

// A laptop with no server: a search, a pin, a fix, and a finding that the server did not take.
shop.git('clone', '--quiet', '--template=', '.', '../laptop');
const laptop = shopAt(join(folder, 'laptop'), releasedPackages());
laptop.git('remote', 'remove', 'origin');
await laptop.json('fuzz', '--time', '6s', '--seed', '1', '--jobs', '1');
const local = async () => (await laptop.json('failures', '--all')).failures;
const localId = async (name: string) => (await local()).find(({ property }) => property.name === name).id;
assert.equal((await laptop.longcheck(['pin', await localId('label')])).status, 0);
laptop.fix('cents === 90125');
assert.equal((await laptop.longcheck(['replay', await localId('round')])).status, 0);
laptop.edit('false && sheets === 1225', 'sheets >= 2');
await laptop.test({ ...connection, LONGCHECK_TOKEN: 'lct_revoked' });
const localFailures = await local();

// fast-check is not ours to commit. A client sends again the blobs that its server lacks.
const database = new pg.Client({
  host: '127.0.0.1',
  port: Number(readFileSync(join(server.data, 'postgres-port'), 'utf8')),
  user: 'longcheck',
  password: readFileSync(join(server.data, 'postgres-password'), 'utf8'),
  database: 'postgres',
});
await database.connect();
await database.query('delete from blobs where size >= $1', [SMALLEST_PACKAGE_BYTES]);
await database.end();

// Postgres's log would still hold those blobs, so the release makes its folder again from its backup.
const [backup, data] = [join(folder, 'backup.gz'), join(folder, 'data')];
assert.equal((await runServer(['backup', backup, '--data', server.data], {}, program)).status, 0);
await server.stop();
assert.equal((await runServer(['restore', backup, '--data', data], {}, program)).status, 0);
await (await startServer({ program, env, data })).stop();
webhooks.close();

function pack(name: string, ...paths: string[]) {
  const leftOut = ['node_modules', 'data/cache', 'postmaster.opts', '.git/logs'].map(
    (path) => `--exclude=${path}`,
  );
  const options = ['-c', '--owner=0', '--group=0', '--numeric-owner', ...leftOut];
  const tar = execFileSync('tar', [...options, ...paths], { cwd: folder, maxBuffer: Infinity });
  const params = { [constants.BROTLI_PARAM_QUALITY]: 10, [constants.BROTLI_PARAM_LGWIN]: 24 };
  writeFileSync(join(FIXTURES, `${name}.tar.br`), brotliCompressSync(tar, { params }));
}
pack('server', 'data', 'backup.gz');
pack('checkouts', 'checkout', 'laptop');

const { MIGRATIONS } = await import(join(release, 'packages/store/src/migrations/list.ts'));
const migrations = MIGRATIONS.map(({ name, statements }) => ({
  name,
  sha256: createHash('sha256').update(statements).digest('hex'),
}));
const shown = { url: server.url, project, token, webhook, secret, failures, localFailures, migrations };
writeFileSync(join(FIXTURES, 'shown.json'), `${JSON.stringify(shown, undefined, 1)}\n`);
for (const path of [release, folder]) {
  rmSync(path, { recursive: true });
}

import { createHash, randomBytes } from 'node:crypto';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { findBlobs, streamBlob } from '@longcheck/store/snapshots/read-blobs';
import { readSnapshotFile } from '@longcheck/store/snapshots/read';
import { collectBlobs } from '@longcheck/store/snapshots/retention';
import { afterAll, expect, test } from 'vitest';
import { BlobCheck } from '../src/uploads/blob-check.ts';
import { createTestApi } from './api.ts';

const api = await createTestApi({ limits: { requestsPerMinute: 1000, projectStorageBytes: 8e6 } });
const address = await api.app.listen({ host: '127.0.0.1', port: 0 });
afterAll(api.close);

function blob(content) {
  const bytes = Buffer.from(content);
  return { bytes, hash: createHash('sha256').update(bytes).digest('hex'), gzip: gzipSync(bytes) };
}
const frames = (...blobs) =>
  Buffer.concat(blobs.flatMap(({ hash, gzip }) => [Buffer.from(`${hash} ${gzip.length}\n`), gzip]));
const file = (path, { hash, bytes }) => ({ type: 'file', path, hash, size: bytes.length, executable: false });
const manifest = (entries, root = '') =>
  blob(JSON.stringify({ version: 1, root, platform: { os: 'linux', arch: 'x64', node: '20' }, entries }));

async function createUploader() {
  const { projectId } = await api.addTeam();
  const caller = await api.asToken('upload', projectId);
  const table = (name) =>
    api.database.selectFrom(name).selectAll().where('projectId', '=', projectId).execute();
  return {
    projectId,
    headers: { ...caller.headers, 'content-type': 'application/octet-stream' },
    put: ({ hash, gzip }) =>
      caller.put(`/projects/-/blobs/${hash}`, gzip, { 'content-type': 'application/gzip' }),
    post: (body) => caller.post('/projects/-/blobs', body, { 'content-type': 'application/octet-stream' }),
    snapshot: ({ hash }) => caller.post('/projects/-/snapshots', { manifest: hash }),
    /** The hashes that it has, once the account of its storage has been checked against them. */
    stored: async () => {
      const [blobs, [storage]] = [await table('blobs'), await table('projectStorage')];
      expect(storage?.bytes ?? 0).toBe(blobs.reduce((sum, { storedSize }) => sum + storedSize, 0));
      return new Set(blobs.map(({ hash }) => hash));
    },
  };
}

test('a snapshot asks for what it lacks, and a second one only for what changed', async () => {
  const { projectId, put, post, snapshot, stored } = await createUploader();
  const [empty, source, large, changed] = ['', 'a\0b', randomBytes(2.5e6), 'changed'].map(blob);
  const first = manifest([file('app/empty', empty), file('app/a.js', source), file('large', large)], 'app');
  expect((await snapshot(first)).body.missing).toEqual([first.hash]);
  await put(first);
  expect((await snapshot(first)).body.missing).toEqual([empty.hash, source.hash, large.hash]);
  expect((await post(frames(empty, source, large, source))).body).toEqual({ stored: 4 });
  await Promise.all([put(large), put(source), put(source)]);
  expect((await snapshot(first)).body).toEqual({ id: first.hash, missing: [] });
  expect((await stored()).size).toBe(4);

  expect(await readSnapshotFile(api.database, projectId, first.hash, 'a.js')).toEqual(source.bytes);
  const kept = (await findBlobs(api.database, projectId, [large.hash])).get(large.hash);
  expect((await buffer(streamBlob(api.database, kept))).equals(large.bytes)).toBe(true);
  const second = manifest([file('app/a.js', changed), file('large', large)]);
  await put(second);
  expect((await snapshot(second)).body.missing).toEqual([changed.hash]);
});

test("a hash gives another team neither a blob's content nor the fact that it exists", async () => {
  const [owner, other] = [await createUploader(), await createUploader()];
  const [secret, unheardOf] = [blob('secret source'), blob('never uploaded')];
  const theirs = manifest([file('a.js', secret)]);
  await owner.post(frames(secret, theirs));
  await owner.snapshot(theirs);

  expect((await other.snapshot(theirs)).body.missing).toEqual([theirs.hash]);
  const guess = manifest([{ ...file('a.js', secret), size: 1 }, file('b.js', unheardOf)]);
  await other.put(guess);
  expect((await other.snapshot(guess)).body.missing).toEqual([secret.hash, unheardOf.hash]);
  expect((await other.put({ ...unheardOf, hash: secret.hash })).status).toBe(400);
  expect(await readSnapshotFile(api.database, other.projectId, guess.hash, 'a.js')).toBeUndefined();
  expect(await readSnapshotFile(api.database, other.projectId, theirs.hash, 'a.js')).toBeUndefined();
});

const good = blob('good');
const big = blob(randomBytes(2.5e6));

test.each([
  ['another hash', frames({ ...blob('x'), hash: big.hash }), 'does not have that hash'],
  ['another hash, large', frames({ ...big, hash: blob('x').hash }), 'does not have that hash'],
  ['no gzip', frames({ ...big, gzip: big.bytes }), 'is not a whole gzip'],
  ['half a gzip', frames({ ...big, gzip: big.gzip.subarray(0, 2e6) }), 'is not a whole gzip'],
  ['nothing', frames({ ...blob(''), gzip: Buffer.alloc(0) }), 'The blob'],
  ['padding', frames({ ...big, gzip: Buffer.concat([big.gzip, Buffer.alloc(2e6)]) }), 'after the end'],
  ['an early end', frames(big).subarray(0, 2e6), 'ended in the middle'],
  ['a bad line', Buffer.from('hello\n'), 'must follow a line'],
  ['an endless line', Buffer.alloc(1e6, 'a'), 'has no end'],
])('a blob with %s is refused, and those before it are kept', async (_, bad, message) => {
  const { post, stored } = await createUploader();
  const { status, body } = await post(Buffer.concat([frames(good), bad]));
  expect([status, body.error.message]).toEqual([400, expect.stringContaining(message)]);
  expect(await stored()).toEqual(new Set([good.hash]));
});

test('a blob that expands past the limit is refused as it arrives', async () => {
  const bomb = blob(Buffer.alloc(5e6));
  await expect(new BlobCheck(bomb.hash, 1e6).write(bomb.gzip)).rejects.toThrow('more than 1000000 bytes');
});

test('an upload that is cut off keeps its whole blobs and nothing else', async () => {
  const { projectId, headers, stored } = await createUploader();
  const upload = request(`${address}/api/v1/projects/-/blobs`, { method: 'POST', headers }).on(
    'error',
    () => {},
  );
  upload.write(frames(good, big).subarray(0, 2e6));
  const unfinished = api.database
    .selectFrom('blobs')
    .select('id')
    .where('projectId', '=', projectId)
    .where('hash', 'is', null);
  await expect.poll(() => unfinished.execute(), { timeout: 60_000 }).toHaveLength(1);
  upload.destroy();
  await expect.poll(stored, { timeout: 60_000 }).toEqual(new Set([good.hash]));
});

test('a project can send only so much at once, which does not hold up another', async () => {
  const [busy, other] = [await createUploader(), await createUploader()];
  const open = Array.from({ length: 40 }, () => {
    const upload = request(`${address}/api/v1/projects/-/blobs`, { method: 'POST', headers: busy.headers });
    upload.on('error', () => {}).write(good.hash);
    return upload;
  });
  const status = async ({ put }) => (await put(good)).status;
  await expect.poll(() => status(busy), { timeout: 60_000 }).toBe(429);
  expect(await status(other)).toBe(200);
  open.forEach((upload) => upload.destroy());
  await expect.poll(() => status(busy), { timeout: 60_000 }).toBe(200);
});

test("a client that is still sending hears that the project's storage is full", async () => {
  const { headers, stored } = await createUploader();
  const body = frames(good, blob(randomBytes(20e6)));
  const response = await fetch(`${address}/api/v1/projects/-/blobs`, { method: 'POST', headers, body });
  expect([response.status, (await response.json()).error.code]).toEqual([413, 'storage-full']);
  expect(await stored()).toEqual(new Set([good.hash]));
});

test.each([
  [blob('not JSON'), 'it is not JSON'],
  [manifest([file('../a', good)]), 'entries.0.path'],
  [manifest([{ type: 'link', path: 'a', target: '/etc' }]), 'entries.0.target'],
  [manifest([{ type: 'link', path: 'a', target: '' }, file('a/b', good)]), 'lies below a link'],
  [manifest([file(`${'a/'.repeat(64)}b`, good)]), 'folders deep'],
  [manifest([{ ...file('a', good), size: 1 }]), 'is not that of its blob'],
  [
    manifest(Array.from({ length: 5 }, (_, index) => ({ ...file(`${index}`, big), size: 2 ** 31 }))),
    'pass the limit',
  ],
  [manifest(Array(200_001).fill(0)), 'more than 200000 entries'],
  [blob(Buffer.alloc(65 * 2 ** 20)), 'larger than'],
])('a bad manifest is refused (%#)', async (bad, message) => {
  const { post, snapshot } = await createUploader();
  await post(frames(good, bad));
  expect((await snapshot(bad)).body.error).toEqual({
    code: 'bad-manifest',
    message: expect.stringContaining(message),
  });
});

test('blobs that no snapshot needs are collected after a day', async () => {
  const { projectId, post, put, snapshot, stored } = await createUploader();
  const [only, fresh] = [blob('only in the old one'), blob('on its way')];
  const [old, kept] = [manifest([file('a', good), file('b', only)]), manifest([file('a', good)])];
  await post(frames(good, only, old, kept));
  await Promise.all([snapshot(old), snapshot(kept)]);
  await api.database
    .deleteFrom('snapshots')
    .where('projectId', '=', projectId)
    .where('id', '=', old.hash)
    .execute();
  await api.database
    .updateTable('blobs')
    .set({ usedAt: new Date(0) })
    .where('projectId', '=', projectId)
    .execute();
  await put(fresh);
  await collectBlobs(api.database);
  expect(await stored()).toEqual(new Set([good.hash, kept.hash, fresh.hash]));
});

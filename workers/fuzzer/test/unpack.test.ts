import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { createTestDatabase, seedProject } from '../../../packages/store/test/database.ts';
import { Refusal } from '../src/refusal.ts';
import { SnapshotCache } from '../src/snapshots/cache.ts';
import { PLATFORM, storeSnapshot, tar } from './snapshots.ts';

const { database, drop } = await createTestDatabase();
const { projectId } = await seedProject(database);
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'longcheck-test-unpack-')));
afterAll(async () => {
  await drop();
  rmSync(scratch, { recursive: true });
});

function createCache(maxBytes = Infinity) {
  const folder = mkdtempSync(join(scratch, 'cache-'));
  const cache = new SnapshotCache(database, folder, maxBytes);
  return {
    folder,
    cache,
    open: (snapshot) => cache.use(snapshot, async (unpacked) => join(unpacked.folder, 'files')),
  };
}

test('unpacks files, packages and links', async () => {
  const large = 'é'.repeat(400_000);
  const longName = `${'deep/'.repeat(40)}file.js`;
  const archive = await tar([
    { name: 'bin.js', mode: 0o755, content: large },
    { name: longName, content: 'long' },
  ]);
  const top = await createCache().open(
    await storeSnapshot(database, projectId, {
      'src/empty.js': '',
      'src/large.js': large,
      'run.sh': '#!/bin/sh',
      'node_modules/tool': { archive, files: 2 },
      'node_modules/.bin/tool': { link: 'node_modules/tool/bin.js' },
      'node_modules/self': { link: '' },
    }),
  );
  const read = (path) => readFileSync(join(top, path), 'utf8');
  expect(
    ['src/empty.js', 'src/large.js', 'node_modules/.bin/tool', `node_modules/tool/${longName}`].map(read),
  ).toEqual(['', large, large, 'long']);
  expect(
    ['run.sh', 'node_modules/tool/bin.js', 'src/large.js'].map(
      (path) => statSync(join(top, path)).mode & 0o100,
    ),
  ).toEqual([0o100, 0o100, 0]);
  expect(realpathSync(join(top, 'node_modules/self'))).toBe(top);
});

const inPackage = async (...entries) => ({ pkg: { archive: await tar(entries) } });

test.each([
  ['a path that leads outside', await inPackage({ name: '../../../outside' }), /leads outside/],
  ['an absolute path', await inPackage({ name: join(scratch, 'outside') }), /leads outside/],
  [
    'a symbolic link',
    await inPackage({ name: 'a', type: 'symlink', linkname: scratch }),
    /not a regular file/,
  ],
  ['a hard link', await inPackage({ name: 'a', type: 'link', linkname: '../a' }), /not a regular file/],
  ['a device', await inPackage({ name: 'a', type: 'character-device' }), /not a regular file/],
  ['more files than stated', await inPackage({ name: 'a' }, { name: 'b' }), /more than the 1 files/],
  ['a name that is too long', await inPackage({ name: 'a'.repeat(300) }), /too long/],
  [
    'a file where a link goes',
    { ...(await inPackage({ name: 'a/b' })), 'pkg/a': { link: '' } },
    /taken twice/,
  ],
  ['what is no archive', { pkg: { archive: 'x'.repeat(2000) } }, /not a whole tar/],
  [
    'half an archive',
    { pkg: { archive: (await tar([{ name: 'a', content: 'x'.repeat(2000) }])).subarray(0, 1024) } },
    /not a whole tar/,
  ],
])('refuses %s, and leaves nothing', async (_, paths, message) => {
  const { folder, open } = createCache();
  const error = await open(await storeSnapshot(database, projectId, paths)).catch((error) => error);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toMatch(message);
  expect(readdirSync(folder)).toEqual([]);
  expect(existsSync(join(scratch, 'outside'))).toBe(false);
});

test.each([
  [{ os: 'win32' }, /installed for win32 .* Upload from that platform/],
  [{ arch: 'mips' }, /installed for \w+ mips/],
  [{ node: '99.1.0' }, /made with Node 99.1.0, and this worker has the older Node/],
])('says that a snapshot for %j does not fit', async (platform, message) => {
  const snapshot = await storeSnapshot(
    database,
    projectId,
    { a: '' },
    { platform: { ...PLATFORM, ...platform } },
  );
  await expect(createCache().open(snapshot)).rejects.toThrow(message);
});

test("does not give a project another's snapshot, even one that is cached", async () => {
  const { open } = createCache();
  const snapshot = await storeSnapshot(database, projectId, { secret: 'source' });
  await open(snapshot);
  const other = await seedProject(database);
  await expect(open({ ...snapshot, projectId: other.projectId })).rejects.toThrow(/no longer stored/);
});

test('drops the snapshot used longest ago, and never one in use', async () => {
  const { cache, open } = createCache(10_000);
  const [a, b, c] = await Promise.all(
    ['a', 'b', 'c'].map((name) => storeSnapshot(database, projectId, { [name]: '' })),
  );
  await cache.use(a, async ({ folder }) => {
    const second = await open(b);
    expect(await open(b)).toBe(second);
    const third = await open(c);
    expect([folder, second, third].map(existsSync)).toEqual([true, false, true]);
  });
});

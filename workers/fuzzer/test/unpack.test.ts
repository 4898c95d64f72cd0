import {
  createReadStream,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { createTestDatabase, seedProject } from '../../../packages/store/test/database.ts';
import { SliceRefusal } from '../src/refusal.ts';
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
  expect(error).toBeInstanceOf(SliceRefusal);
  expect(error.message).toMatch(message);
  expect(readdirSync(folder)).toEqual([]);
  expect(existsSync(join(scratch, 'outside'))).toBe(false);
});

test('refuses a snapshot that was made with a newer Node', async () => {
  const platform = { ...PLATFORM, node: '99.1.0' };
  const snapshot = await storeSnapshot(database, projectId, { a: '' }, { platform });
  await expect(createCache().open(snapshot)).rejects.toThrow(
    /made with Node 99.1.0, and this worker has the older Node/,
  );
});

test('names the packages of another platform that cannot run here, and no others', async () => {
  const here = `${PLATFORM.os}-${PLATFORM.arch}`;
  const ownBinary = await buffer(createReadStream(process.execPath, { end: 63 }));
  const holding = async (files: Record<string, string | Buffer>) => ({
    archive: await tar(Object.entries(files).map(([name, content]) => ({ name, content }))),
    files: Object.keys(files).length,
  });
  const declaring = (fields: object) => holding({ 'package.json': JSON.stringify(fields) });
  const paths = {
    'build/own.node': 'MZ',
    'node_modules/plain': await declaring({}),
    'node_modules/odd': await holding({ 'package.json': 'null' }),
    'node_modules/not-windows': await declaring({ os: ['!win32'] }),
    'node_modules/not-here': await declaring({ os: [`!${PLATFORM.os}`] }),
    'node_modules/fsevents': await declaring({ os: ['aix'] }),
    'node_modules/a/node_modules/@tool/aix-ppc64': await declaring({ os: ['aix'], cpu: ['ppc64'] }),
    'node_modules/@twin/aix-ppc64': await declaring({ os: ['aix'] }),
    [`node_modules/@twin/${here}`]: await declaring({ os: [PLATFORM.os] }),
    'node_modules/compiled': await holding({ 'build/a.node': 'MZ' }),
    'node_modules/prebuilt': await holding({ 'there/a.node': 'MZ', 'here/a.node': ownBinary }),
  };
  const namesFrom = async (platform: object) =>
    createCache(1e9).cache.use(
      await storeSnapshot(database, projectId, paths, { platform }),
      async ({ foreign }) => foreign?.names,
    );
  expect(await namesFrom({ ...PLATFORM, os: 'aix', arch: 'ppc64' })).toEqual([
    'build/own.node',
    'not-here',
    '@tool/aix-ppc64',
    'compiled',
  ]);
  expect(await namesFrom(PLATFORM)).toBeUndefined();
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

import { generateKeyPairSync } from 'node:crypto';
import { chmodSync, cpSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { extract } from 'tar-stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { buildSnapshot, type Snapshot } from '../src/snapshot/build.ts';
import { HashCache } from '../src/snapshot/hash-cache.ts';
import { temporaryFolder } from './support/project.ts';

const KEY = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });

function listing({ manifest }: Snapshot) {
  return manifest.entries.map((entry) =>
    entry.type === 'link'
      ? `${entry.path} -> ${entry.target}`
      : entry.path + (entry.type === 'package' ? '/' : ''),
  );
}

async function unpack(snapshot: Snapshot, path: string) {
  const entry = snapshot.manifest.entries.find((candidate) => candidate.path === path);
  const archive = Readable.from(snapshot.blobs.get((entry as { hash: string }).hash)!.read()).pipe(extract());
  const files: Record<string, string> = {};
  for await (const file of archive) {
    files[`${file.header.name} ${file.header.mode?.toString(8)}`] = await text(file);
  }
  return files;
}

test('it holds tracked and new files and installed packages, and no secret', async () => {
  const project = temporaryFolder()
    .init()
    .write({
      'package.json': {},
      '.gitignore': 'node_modules\nnotes.txt\n',
      '.env.local': 'A=1',
      '.npmrc': '',
      'keys/server.txt': KEY,
      'keys/account.json': { private_key: KEY },
      'keys/public.pem': '-----BEGIN PUBLIC KEY-----',
      'gone.js': '',
    });
  project.commit('start');
  project.git('rm', '-q', 'gone.js');
  project.write({
    'new ü.js': '',
    'notes.txt': '',
    'node_modules/.cache/x': '',
    'node_modules/.package-lock.json': '',
    'node_modules/@scope/a/index.js': 'a',
    'node_modules/@scope/a/node_modules/b/index.js': '',
    'node_modules/@scope/a/.env': '',
    'node_modules/@scope/a/test.key': KEY,
  });
  project.link('node_modules/.bin/a', '../@scope/a/index.js').link('dangling', 'nowhere');
  project.link('outside', temporaryFolder().write({ 'private.txt': '' }).path).link('env', '.env.local');
  const snapshot = await buildSnapshot(project.path, {});
  expect(listing(snapshot)).toEqual([
    '.gitignore',
    'keys/public.pem',
    'new ü.js',
    'node_modules/.bin/a -> node_modules/@scope/a/index.js',
    'node_modules/@scope/a/',
    'node_modules/@scope/a/node_modules/b/',
    'package.json',
  ]);
  expect(await unpack(snapshot, 'node_modules/@scope/a')).toEqual({ 'index.js 644': 'a' });
  expect(snapshot.leftOut.map(({ path, reason }) => `${path} ${reason}`)).toEqual([
    '.env.local secret',
    '.npmrc secret',
    'dangling link',
    'env link',
    'keys/account.json secret',
    'keys/server.txt secret',
    'notes.txt ignored',
    'outside link',
  ]);
});

test('ignored files go in where they are build output, are imported, or are asked for', async () => {
  const project = temporaryFolder()
    .init()
    .write({
      'package.json': { exports: './compiled/index.js' },
      '.gitignore': 'dist\ncompiled\ncoverage\n*.gen.ts\nlocal.js\ndata\n',
      'a.test.ts': "import './schema.gen.js';",
      'schema.gen.ts': "export * from './other.gen';",
      'other.gen.ts': '',
      'local.js': '',
      'dist/index.js': '',
      'dist/app.zip': '',
      'compiled/table.txt': '',
      'coverage/prettify.js': '',
      'data/words.txt': '',
      'data/.env': '',
      'docs/film.mp4': '',
      'node_modules/huge/index.js': '',
    });
  const snapshot = await buildSnapshot(project.path, {
    include: ['data/**'],
    exclude: ['docs', 'node_modules/huge/**'],
  });
  expect(listing(snapshot)).toEqual([
    '.gitignore',
    'a.test.ts',
    'compiled/table.txt',
    'data/words.txt',
    'dist/index.js',
    'other.gen.ts',
    'package.json',
    'schema.gen.ts',
  ]);
});

test('workspace and pnpm links stay links', async () => {
  const project = temporaryFolder()
    .init()
    .write({
      'package.json': { workspaces: ['packages/*'] },
      'packages/a/package.json': {},
      'packages/b/package.json': {},
      'node_modules/.pnpm/x@1/node_modules/x/index.js': '',
      'node_modules/.pnpm/y@1/node_modules/y/index.js': '',
    });
  project.link('node_modules/.pnpm/x@1/node_modules/y', '../../y@1/node_modules/y');
  project.link('packages/a/node_modules/x', '../../../node_modules/.pnpm/x@1/node_modules/x');
  project.link('packages/a/node_modules/b', join(project.path, 'packages/b'));
  expect(listing(await buildSnapshot(project.path, {}))).toEqual([
    'node_modules/.pnpm/x@1/node_modules/x/',
    'node_modules/.pnpm/x@1/node_modules/y -> node_modules/.pnpm/y@1/node_modules/y',
    'node_modules/.pnpm/y@1/node_modules/y/',
    'package.json',
    'packages/a/node_modules/b -> packages/b',
    'packages/a/node_modules/x -> node_modules/.pnpm/x@1/node_modules/x',
    'packages/a/package.json',
    'packages/b/package.json',
  ]);
});

test('a dependency linked from outside comes with what it needs, and nothing beside it', async () => {
  const top = temporaryFolder().write({
    'app/package.json': {},
    'diary.txt': '',
    'other/library/package.json': {
      dependencies: { hoisted: '*', own: '*' },
      devDependencies: { tool: '*' },
    },
    'other/library/node_modules/tool/index.js': '',
    'other/library/.env': '',
    'other/library/node_modules/own/index.js': '',
    'other/node_modules/hoisted/package.json': { dependencies: { deep: '*' } },
    'other/node_modules/deep/index.js': '',
    'other/node_modules/unused/index.js': '',
  });
  top.at('app').init().link('node_modules/library', '../../other/library');
  const snapshot = await buildSnapshot(join(top.path, 'app'), {});
  expect(snapshot.manifest.root).toBe('app');
  expect(listing(snapshot)).toEqual([
    'app/node_modules/library -> other/library',
    'app/package.json',
    'other/library/node_modules/own/',
    'other/library/package.json',
    'other/node_modules/deep/',
    'other/node_modules/hoisted/',
  ]);
});

test('a project in a subfolder brings the tracked code round it and the hoisted packages that it uses', async () => {
  const top = temporaryFolder()
    .init()
    .write({
      '.gitignore': 'node_modules',
      'tsconfig.json': {},
      'server/main.go': '',
      'web/package.json': { scripts: { test: 'mocha' } },
      'web/a.test.js': "require('fast-check/sub');",
      'node_modules/fast-check/index.js': '',
      'node_modules/mocha/index.js': '',
      'node_modules/unused/index.js': '',
    });
  top.commit('start');
  top.write({ 'scratch.js': '' });
  const snapshot = await buildSnapshot(join(top.path, 'web'), {});
  expect(snapshot.manifest.root).toBe('web');
  expect(listing(snapshot)).toEqual([
    'node_modules/fast-check/',
    'node_modules/mocha/',
    'tsconfig.json',
    'web/a.test.js',
    'web/package.json',
  ]);
});

test('a repository inside the project and a linked node_modules are followed', async () => {
  const top = temporaryFolder().write({ 'tools/node_modules/a/index.js': '', 'app/vendor/x/x.js': '' });
  top.at('app/vendor/x').init().commit('inner');
  top.at('app').init().link('node_modules', '../tools/node_modules');
  expect(listing(await buildSnapshot(join(top.path, 'app'), {}))).toEqual([
    'app/node_modules -> tools/node_modules',
    'app/vendor/x/x.js',
    'tools/node_modules/a/',
  ]);
});

test('a copy elsewhere is the same snapshot, and archives keep long names, large files and modes', async () => {
  const long = `${'long/'.repeat(60)}é.js`;
  const large = 'x'.repeat(3_000_000);
  const project = temporaryFolder().write({ [`node_modules/a/${long}`]: large, 'node_modules/a/run': '' });
  chmodSync(join(project.path, 'node_modules/a/run'), 0o700);
  const snapshot = await buildSnapshot(project.path, {});
  expect(await unpack(snapshot, 'node_modules/a')).toEqual({ [`${long} 644`]: large, 'run 755': '' });
  const copy = temporaryFolder();
  cpSync(project.path, copy.path, { recursive: true });
  expect((await buildSnapshot(copy.path, {})).id).toBe(snapshot.id);
});

test('the hash cache saves reading, and notices an edit that keeps the size and the time', async () => {
  const project = temporaryFolder().write({ a: 'one' });
  const path = join(project.path, 'a');
  utimesSync(path, 1, 1);
  vi.setSystemTime(Date.now() + 60_000);
  onTestFinished(() => void vi.useRealTimers());
  const read = vi.fn(() => [Buffer.from(project.read('a'))]);
  const hash = async () => {
    const cache = new HashCache(project.path);
    const blob = await cache.blobOf(path, [path], read);
    cache.save();
    return blob.hash;
  };
  const first = await hash();
  expect(await hash()).toBe(first);
  expect(read).toHaveBeenCalledOnce();
  const { ctimeMs } = statSync(path);
  do {
    project.write({ a: 'two' });
    utimesSync(path, 1, 1);
  } while (statSync(path).ctimeMs === ctimeMs);
  expect(await hash()).not.toBe(first);
});

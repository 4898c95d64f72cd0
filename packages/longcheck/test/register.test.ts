import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { findingOf, propertyOf } from '../../harness/test/runners/examples.ts';
import { readCache } from '../src/local/cache.ts';
import { readLocalFailures } from '../src/local/failures.ts';
import { listJson, localPath } from '../src/local/files.ts';
import { outboxFolder } from '../src/local/outbox.ts';
import { answer, mockServer } from './support/mock-server.ts';
import { FEE_TEST, sampleProject, temporaryFolder, testFile } from './support/project.ts';

const PATIENTLY = { timeout: 120_000, interval: 50 };
const SEVERAL_FILES = { 'test/b.test.js': FEE_TEST };
const EASY_BUG = testFile('is small', 'fc.property(fc.nat(), (number) => number < 10)');

test("a run fetches once, and replays the server's example from the cache while the server is down", async () => {
  const project = sampleProject(SEVERAL_FILES);
  const property = propertyOf('test/fee.test.js', 'has a fee');
  const finding = findingOf(734211);
  const failure = {
    ...finding,
    failureId: property.id,
    property,
    examples: [finding.example],
    url: 'https://example.com/f',
  };
  let down = false;
  const server = await mockServer((_, response) =>
    down
      ? response.destroy()
      : answer(
          response,
          200,
          { failures: [{ ...failure, status: 'open', openOnDefaultBranch: true }] },
          { etag: '"1"' },
        ),
  );
  await project.test(server.env);
  await vi.waitUntil(() => readCache(project.path, server.connection), PATIENTLY);
  expect(server.requests.map(({ route }) => route)).toEqual(['GET /examples']);

  down = true;
  const { status, output } = await project.test(server.env);
  expect(status).toBe(1);
  expect(output).toContain('https://example.com/f');
  expect(output.match(/longcheck: .*Replaying 1 failure from the cache/g)).toHaveLength(1);
  await vi.waitUntil(() => server.requests.length === 2, PATIENTLY);
  expect(server.requests[1].headers['if-none-match']).toBe('"1"');
  expect((await project.test({ ...server.env, LONGCHECK_KNOWN: 'warn' })).status).toBe(0);
});

test('a server that never answers is waited for once, and fails nothing', async () => {
  const project = sampleProject(SEVERAL_FILES);
  const server = await mockServer(() => {});
  const { status, output } = await project.test(server.env);
  expect(status).toBe(0);
  expect(output.match(/longcheck: .*/g)).toHaveLength(1);
  expect(readdirSync(localPath(project.path, 'runs'))).toHaveLength(1);
  await vi.waitUntil(() => server.requests.length > 0, PATIENTLY);
  expect(server.requests).toHaveLength(1);
});

test('a process that a test starts elsewhere is part of the same run, and leaves nothing behind', async () => {
  const elsewhere = temporaryFolder();
  const server = await mockServer((_, response) => answer(response, 200, { failures: [] }));
  const script = "require('child_process').execFileSync('node', ['-e', '1'], { cwd: process.argv[1] })";
  const project = temporaryFolder();
  expect(
    (await project.longcheck(['test', '--', 'node', '-e', script, elsewhere.path], server.env)).status,
  ).toBe(0);
  await vi.waitUntil(() => readCache(project.path, server.connection), PATIENTLY);
  expect([readdirSync(elsewhere.path), server.requests.length]).toEqual([[], 1]);
});

test('a faulty setting, a damaged pin and a store that cannot be written fail nothing', async () => {
  const project = sampleProject({
    ...SEVERAL_FILES,
    'longcheck-pins/a.json': '<<<<<<<',
    'longcheck.config.json': '{',
  });
  const { status, output } = await project.test({ LONGCHECK_URL: 'no address' });
  expect([status, output.match(/longcheck: .*/g)?.length]).toEqual([0, 2]);
  rmSync(join(project.path, '.longcheck'), { recursive: true });
  const server = await mockServer(() => {});
  expect((await project.write({ '.longcheck': 'a file' }).test(server.env)).status).toBe(0);
});

test('fast-check under replay has the exports, texts and stack lines that it has without', async () => {
  const project = sampleProject({
    'look.js': `import { test } from 'node:test';
      import * as fc from 'fast-check';
      const look = (module) => Object.entries(module).map(([name, value]) => [name, typeof value]);
      const thrown = (action) => { try { action() } catch (error) { return error } };
      const lines = thrown(() => fc.integer({ min: 1, max: 0 })).stack.split('\\n').slice(0, 2);
      const stream = fc.sample(fc.infiniteStream(fc.nat()), 1)[0];
      console.error(JSON.stringify([look(fc), look(fc.default), fc.default.nat === fc.nat, lines, String(stream)]));
      test('passes', () => fc.assert(fc.property(fc.nat(), () => true)));`,
  });
  const look = async (...flags: string[]) =>
    (await project.run([process.execPath, ...flags, 'look.js'])).stderr;
  const plain = await look();
  expect(plain).toMatch(/fast-check\.js:\d+:\d+.*…/);
  expect(await look('--import', 'longcheck/register')).toBe(plain);
});

test('findings of parallel processes are all kept, and wait in the outbox until the server takes them', async () => {
  const project = sampleProject({ 'test/b.test.js': EASY_BUG, 'test/c.test.js': EASY_BUG });
  const sha = project.init().commit('start');
  let status = 503;
  const server = await mockServer((_, response) => answer(response, status, { failures: [] }));
  const waiting = () => listJson(localPath(project.path, ...outboxFolder(server.connection)));
  const command = [process.execPath, '--import', 'longcheck/register', '--test', '--test-concurrency=3'];
  expect((await project.run(command, server.env)).status).toBe(1);
  expect(readLocalFailures(project.path).map(({ finding }) => finding.example.printed)).toEqual([
    '[10]',
    '[10]',
  ]);
  expect(waiting()).toHaveLength(2);

  await vi.waitUntil(() => server.requests.length > 0, PATIENTLY);
  status = 200;
  await project.test(server.env);
  await vi.waitUntil(() => waiting().length === 0, PATIENTLY);
  const sent = server.requests
    .filter(({ route }) => route === 'POST /findings')
    .map(({ body }) => JSON.parse(String(body)));
  expect(new Set(sent.map(({ findings }) => findings[0].property.file))).toEqual(
    new Set(['test/b.test.js', 'test/c.test.js']),
  );
  expect(sent[0].commit).toMatchObject({ sha, branch: 'main', dirty: false });
});

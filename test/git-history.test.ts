import { execFile, execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startServer } from '../apps/server/test/server.ts';

const REPOSITORY = join(import.meta.dirname, '..');
const CLIENT = join(REPOSITORY, 'packages/longcheck/dist/cli.js');

const TEST_FILE = `import assert from 'node:assert';
import test from 'node:test';
import fc from 'fast-check';
import { discount } from './discount.js';

test('a discount is never more than the price', () =>
  fc.assert(fc.property(fc.nat(), (price) => assert.ok(discount(price) <= price, 'more than the price'))));
`;
const GOOD = 'export const discount = (price) => Math.floor(price / 10);\n';
const BAD = `export function discount(price) {
  return price === 48271 ? 50000 : Math.floor(price / 10);
}
`;

const folder = mkdtempSync(join(tmpdir(), 'longcheck-history-'));
let server;
let env;

beforeAll(async () => {
  server = await startServer();
  // Nothing of the CI that runs this test may reach the client, which reads commit and branch from there.
  env = {
    PATH: process.env.PATH,
    HOME: folder,
    LONGCHECK_URL: server.url,
    LONGCHECK_TOKEN: await server.token(),
  };
});
afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true, force: true });
});

function git(...parameters) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.test'];
  return execFileSync('git', [...identity, ...parameters], { cwd: folder, env, encoding: 'utf8' }).trim();
}

function commit(message, files) {
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), text);
  }
  git('add', '--all');
  git('commit', '--quiet', '--message', message);
  return git('rev-parse', 'HEAD');
}

function longcheck(...parameters) {
  return new Promise((resolve, reject) => {
    execFile(
      process.execPath,
      [CLIENT, ...parameters, '--json'],
      { cwd: folder, env },
      (error, stdout, stderr) =>
        (error?.code ?? 0) > 1
          ? reject(new Error(stderr))
          : resolve({ status: error?.code ?? 0, ...JSON.parse(stdout) }),
    );
  });
}

const search = async (...flags) => (await longcheck('upload', '--time', '1s', '--wait', ...flags)).status;

async function api(path, body?) {
  const response = await fetch(`${server.url}/api/v1/projects/-${path}`, {
    headers: { authorization: `Bearer ${env.LONGCHECK_TOKEN}`, 'content-type': 'application/json' },
    ...(body && { method: 'POST', body: JSON.stringify(body) }),
  });
  return response.json();
}

/** Once the scheduler has nothing more to try for it. */
async function onlyFailure() {
  const { failures } = await longcheck('failures', '--all');
  expect(failures).toHaveLength(1);
  const load = () => api(`/failures/${failures[0].id}`);
  const origins = async () => (await load()).episodes.map(({ origin }) => origin);
  await expect.poll(origins, { timeout: 120_000, interval: 250 }).not.toContain('bisecting');
  return load();
}

test(
  'one failure follows a real git history: added, fixed on a branch, merged, and back',
  { timeout: 600_000 },
  async () => {
    for (const name of ['fast-check', 'pure-rand']) {
      cpSync(join(REPOSITORY, 'node_modules', name), join(folder, 'node_modules', name), { recursive: true });
    }
    git('init', '--quiet', '--initial-branch', 'main');
    const good = commit('Give a discount', {
      'package.json': JSON.stringify({ type: 'module', scripts: { test: 'node --test' } }),
      '.gitignore': 'node_modules\n.longcheck\n.cache\n',
      'discount.test.js': TEST_FILE,
      'discount.js': GOOD,
    });
    expect(await search()).toBe(0);

    // This commit's own campaign is cancelled, so that only bisection can name it.
    const bad = commit('Add a promotion', { 'discount.js': BAD });
    const { campaign } = await longcheck('upload', '--time', '1s');
    await api(`/campaigns/${campaign.id}/control`, { action: 'cancel' });
    commit('Write a README', { 'README.md': 'Discounts.\n' });
    expect(await search('--fail-on', 'new')).toBe(0);
    expect(await onlyFailure()).toMatchObject({
      status: 'open',
      counterexample: '[48271]',
      firstBadCommit: bad,
    });

    git('checkout', '--quiet', '-b', 'mend');
    const fix = commit('End the promotion', { 'discount.js': GOOD });
    expect(await search()).toBe(0);
    expect(await onlyFailure()).toMatchObject({
      status: 'open',
      fixedOnBranches: [{ branch: 'mend', commit: fix }],
    });

    git('checkout', '--quiet', 'main');
    git('merge', '--quiet', '--no-ff', '--message', 'Merge the fix', 'mend');
    const merge = git('rev-parse', 'HEAD');
    expect(await search()).toBe(0);
    expect(await onlyFailure()).toMatchObject({ status: 'fixed', fixedInCommit: merge });

    const back = commit('Bring the promotion back', { 'discount.js': `// Again.\n${BAD}` });
    expect(await search('--fail-on', 'new')).toBe(1);
    const failure = await onlyFailure();
    expect(failure).toMatchObject({ status: 'open', firstBadCommit: bad, regressedInCommit: back });
    expect(failure.episodes).toEqual([
      { firstBadCommit: bad, lastGoodCommit: good, origin: 'exact', fixedInCommit: merge },
      { firstBadCommit: back, lastGoodCommit: merge, origin: 'exact', fixedInCommit: null },
    ]);
    expect(failure.history.map(({ kind }) => kind)).toEqual(['found', 'fixed', 'regressed']);
    expect(await api(`/commits/${back}`)).toMatchObject({
      failures: { new: 1 },
      changedLines: { lines: 1, coveredLines: 1 },
    });
  },
);

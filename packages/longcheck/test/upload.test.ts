import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../../../apps/server/test/server.ts';
import { BUGGY, cli, FIXED, sampleProject, temporaryFolder, testFile } from './support/project.ts';

let server: Awaited<ReturnType<typeof startServer>>;

beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server?.stop());

async function connection(project: string) {
  return { LONGCHECK_URL: server.url, LONGCHECK_TOKEN: await server.token(project) };
}

async function countCampaigns(env: { LONGCHECK_TOKEN: string }) {
  const headers = { authorization: `Bearer ${env.LONGCHECK_TOKEN}` };
  return (await (await fetch(`${server.url}/api/v1/projects/-/campaigns`, { headers })).json()).total;
}

/** Passes bytes on to the server until `limit` have gone, then stalls. */
async function stallingProxy(limit: number) {
  const state = { passed: 0 };
  const proxy = createServer((incoming) => {
    const outgoing = connect(Number(new URL(server.url).port), '127.0.0.1');
    incoming.on(
      'data',
      (chunk) => state.passed < limit && outgoing.write(chunk, () => (state.passed += chunk.length)),
    );
    incoming.on('close', () => outgoing.end()).on('error', () => {});
    outgoing.on('error', () => incoming.destroy()).pipe(incoming);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  return { state, url: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}` };
}

test('a pull request fails only for the failures that its base does not have', async () => {
  const small = (body: string) => testFile('is small', `fc.property(fc.nat(20), (number) => ${body})`);
  const project = sampleProject({
    'test/fee.test.js': small('number !== 7 || fee(734211)'),
    'fee.js': BUGGY,
  }).init();
  const env = await connection('requests');
  const base = project.commit('has a bug');
  const search = ['upload', '--time', '1s', '--json'];
  const onMain = await project.longcheck([...search, '--wait'], env);
  expect(onMain.status, onMain.stderr).toBe(1);
  const [old] = JSON.parse(onMain.stdout).properties[0].failures;
  expect(old).toMatchObject({
    counterexample: '[7]',
    status: 'open',
    firstBadCommit: base,
    url: expect.stringContaining(server.url),
  });

  const runner = temporaryFolder();
  const request = (files: Record<string, string>) => {
    project.git('checkout', '-q', '-B', 'feature');
    project.write(files).commit('change');
    project.git('checkout', '-q', '--detach', 'main');
    project.git('merge', '-q', '--no-ff', '-m', 'merge', 'feature');
    return {
      ...env,
      GITHUB_ACTIONS: 'true',
      GITHUB_REF: 'refs/pull/1/merge',
      GITHUB_SHA: project.git('rev-parse', 'HEAD'),
      GITHUB_HEAD_REF: 'feature',
      GITHUB_BASE_REF: 'main',
      GITHUB_STEP_SUMMARY: join(runner.path, 'summary.md'),
    };
  };
  const harmless = await project.longcheck(
    [...search, '--fail-on', 'new'],
    request({ 'notes.md': 'harmless' }),
  );
  expect(harmless.status, harmless.stderr).toBe(0);
  expect(JSON.parse(harmless.stdout).properties[0].failures).toMatchObject([{ id: old.id, isNew: false }]);

  const job = request({ 'test/fee.test.js': small('number !== 9 && (number !== 7 || fee(734211))') });
  const command = [...search, '--fail-on', 'new', '--sarif', 'out.sarif'];
  const harmful = await project.longcheck(command, job);
  expect(harmful.status, harmful.stderr).toBe(1);
  expect(JSON.parse(harmful.stdout).campaign.commit.sha).toBe(project.git('rev-parse', 'feature'));
  const states = JSON.parse(project.read('out.sarif')).runs[0].results.map((result) => result.baselineState);
  expect(states.sort()).toEqual(['new', 'unchanged']);
  expect(runner.read('summary.md')).toContain('falsified, new');

  expect(await project.longcheck(command, job)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('repeats an earlier one'),
  });
  expect(await countCampaigns(env)).toBe(3);
  expect((await project.longcheck(['export', '--format', 'lcov', '--commit', 'main'], env)).stdout).toContain(
    'SF:fee.js',
  );
  expect((await project.longcheck(['export'], env)).stdout).toContain('"representation":"[9]"');
  expect(JSON.parse((await project.longcheck(['failures', '--json'], env)).stdout).failures).toHaveLength(2);
});

test('an upload that is cut off resumes, a cancelled one starts again, and the next sends only what changed', async () => {
  const noise = Array.from({ length: 40 }, (_, index) => [
    `node_modules/p${index}/data`,
    randomBytes(200_000),
  ]);
  const project = sampleProject({
    ...Object.fromEntries(noise),
    'large.bin': Buffer.alloc(3_000_000),
    'fee.js': FIXED,
    // It waits, so that its searches without end leave the processor to the uploads.
    'test/fee.test.js': testFile(
      'waits',
      'fc.asyncProperty(fc.nat(), () => new Promise((end) => setTimeout(end, 100)))',
    ).replace('  fc.assert', '  return fc.assert'),
  }).init();
  project.commit('start');
  const env = await connection('resumed');
  const command = ['upload', '--time', 'forever', '--json'];
  const proxy = await stallingProxy(5_000_000);
  const cut = project.start([process.execPath, cli, ...command], { ...env, LONGCHECK_URL: proxy.url });
  await vi.waitUntil(() => proxy.state.passed >= 5_000_000, { timeout: 120_000 });
  cut.child.kill('SIGKILL');

  const resumed = JSON.parse((await project.longcheck(command, env)).stdout);
  expect(resumed.campaign.budgetSeconds).toBeNull();
  expect(resumed.sentBytes).toBeLessThan(8_000_000);
  expect(await countCampaigns(env)).toBe(1);

  await fetch(`${server.url}/api/v1/projects/-/campaigns/${resumed.campaign.id}/control`, {
    method: 'POST',
    headers: { authorization: `Bearer ${env.LONGCHECK_TOKEN}`, 'content-type': 'application/json' },
    body: JSON.stringify({ action: 'cancel' }),
  });
  await project.longcheck(command, env);
  await project.longcheck(command, env);
  expect(await countCampaigns(env)).toBe(2);

  project.write({ 'fee.js': `${FIXED}// edited\n` }).commit('edit');
  const second = JSON.parse((await project.longcheck(['upload', '--time', '100ms', '--json'], env)).stdout);
  expect(second.sentBytes).toBeLessThan(10_000);
});

test('a wrong token, an absent server and a suite with no properties each get one message', async () => {
  const project = sampleProject({ 'test/fee.test.js': "import 'fast-check';" }).init();
  project.commit('start');
  const env = await connection('refused');
  const absent = createServer();
  await once(absent.listen(0, '127.0.0.1'), 'listening');
  const absentUrl = `http://127.0.0.1:${(absent.address() as AddressInfo).port}`;
  await once(absent.close(), 'close');
  for (const [changes, message] of [
    [{ LONGCHECK_TOKEN: 'wrong' }, /refused the token.*\n.*LONGCHECK_TOKEN/],
    [{ LONGCHECK_URL: absentUrl }, /Cannot reach the server.*\n.*LONGCHECK_URL/],
    [{}, /No properties/],
  ] as const) {
    const { status, stderr } = await project.longcheck(['upload', '--wait'], { ...env, ...changes });
    expect([status, stderr.match(/^error:/gm)?.length]).toEqual([2, 1]);
    expect(stderr).toMatch(message);
  }
});

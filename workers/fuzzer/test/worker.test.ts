import { chmodSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { propertyId } from '@longcheck/protocol/ids';
import { migrateQueue, openSliceQueue } from '@longcheck/queue/slice-queue';
import { startScheduler } from '@longcheck/scheduler/scheduler';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createTestApi } from '../../../apps/api/test/api.ts';
import { canTest } from '../../../infra/scripts/tools.mjs';
import { DEFAULT_CAPS } from '../src/sandbox/caps.ts';
import { startWorker } from '../src/worker.ts';
import { PLATFORM, storeSnapshot } from './snapshots.ts';

const identity = { file: 'a.test.mjs', name: 'holds', position: 0 };
const property = { ...identity, id: propertyId(identity) };
const patience = { timeout: 150_000, interval: 100 };

/** In place of the supervisor: it lists one property, and leaves every other job to the suite's script. */
const SUPERVISOR = `
  import { json } from 'node:stream/consumers';
  const job = await json(process.stdin);
  globalThis.emit = (event) => console.log(JSON.stringify(event));
  emit({ type: 'property', property: ${JSON.stringify(property)} });
  if (job.mode === 'search') await import(process.cwd() + '/' + job.file);
`;

function seen(more = {}) {
  const example = { version: 1, tree: '[0,1234]', printed: '[1234]' };
  const symptom = { kind: 'falsified', signature: 'bug', message: 'bug', frames: [] };
  const finding = {
    ...symptom,
    example,
    reproducible: false,
    notes: [],
    strategy: 'plain',
    runsToFind: 1,
    freeArguments: [],
    suspectLines: [],
  };
  return `emit(${JSON.stringify({ type: 'failure', stage: 'seen', propertyId: property.id, finding, ...more })});`;
}

describe.runIf(canTest('bubblewrap'))('a worker, on the real queue and scheduler', () => {
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-test-worker-'));
  const cacheParent = join(folder, 'cache');
  const errors = [];
  const log = { info() {}, warn() {}, error: (details) => errors.push(details) };
  let api, queue, scheduler, worker;

  beforeAll(async () => {
    api = await createTestApi();
    const { database, databaseUrl } = api;
    const runtime = mkdtempSync(join(folder, 'runtime-'));
    chmodSync(runtime, 0o755);
    writeFileSync(join(runtime, 'supervisor.mjs'), SUPERVISOR);
    await migrateQueue({ databaseUrl });
    queue = openSliceQueue({ databaseUrl, onError: (error) => errors.push(error) });
    scheduler = startScheduler({ database, queue, log, publicUrl: '', allowPrivateWebhooks: false });
    const caps = { ...DEFAULT_CAPS, diskMegabytes: 4 };
    const options = {
      runtime,
      cacheParent,
      cacheBytes: 0,
      capacity: 2,
      caps,
      withoutSandbox: (reason) => expect.fail(reason),
      onSliceEnd() {},
    };
    worker = await startWorker({ database, queue, log, ...options });
  });

  afterAll(async () => {
    await Promise.all([worker.stop(AbortSignal.abort()), scheduler.stop()]);
    await queue.close();
    await api.close();
    expect([errors, readdirSync(cacheParent)]).toEqual([[], []]);
    rmSync(folder, { recursive: true });
  });

  async function startCampaign(script, { manifest = {}, settings = {}, files = {} } = {}) {
    const { projectId } = await api.addTeam();
    const caller = await api.asToken('upload', projectId);
    const { snapshotId } = await storeSnapshot(
      api.database,
      projectId,
      { [identity.file]: script, ...files },
      manifest,
    );
    const request = {
      snapshot: snapshotId,
      commit: { sha: 'abc' },
      files: [identity.file],
      seconds: 1,
      settings,
    };
    const path = `/campaigns/${(await caller.post('/projects/-/campaigns', request)).body.id}`;
    const get = async (path) => (await caller.get(`/projects/-${path}`)).body;
    return {
      projectId,
      listFailures: async () => (await get('/failures')).failures,
      cancel: () => caller.post(`/projects/-${path}/control`, { action: 'cancel' }),
      async problems() {
        await expect.poll(async () => (await get(path)).endedAt, patience).not.toBeNull();
        return (await get(`${path}/report`)).problems.map(({ message }) => message);
      },
    };
  }

  test('stores a failure as soon as it is seen, in the project of its slice alone', async () => {
    const bystander = await api.asToken();
    const campaign = await startCampaign(
      `${seen({ projectId: api.projectId })} setTimeout(() => {}, 170_000);`,
    );
    await expect
      .poll(campaign.listFailures, patience)
      .toMatchObject([{ counterexample: '[1234]', shrinking: true }]);
    expect((await bystander.get('/projects/-/failures')).body.total).toBe(0);
    await campaign.cancel();
    expect(await campaign.listFailures()).toHaveLength(1);
  });

  test.each([
    [
      'always kills its slice',
      'process.kill(process.pid, "SIGKILL")',
      {},
      /Set aside after 3 attempts.*status 137/,
    ],
    [
      'reaches a cap',
      `import fs from 'node:fs'; setTimeout(() => {}, 170_000); try { fs.writeFileSync('/tmp/a', Buffer.alloc(8e6)); } catch {}`,
      {},
      /more than 4 MB of files/,
    ],
    [
      'asks for too much memory',
      '',
      { settings: { memoryMegabytes: 8000 } },
      /memoryMegabytes is 8000, and this server allows 3072/,
    ],
  ])('sets aside a suite that %s, with the reason', async (_, script, options, reason) => {
    const campaign = await startCampaign(script, options);
    expect(await campaign.problems()).toEqual([expect.stringMatching(reason)]);
  });

  describe('with a snapshot from another platform', () => {
    const manifest = { platform: { ...PLATFORM, os: 'darwin', arch: 'arm64' } };
    const withAddon = { manifest, files: { 'fast.node': 'x'.repeat(100) } };
    const loadingAddon = (report: string): string => `
      import { createRequire } from 'node:module';
      const send = emit;
      try { createRequire(import.meta.url)('./fast.node'); } catch ({ message }) { ${report} }`;

    test.each([
      ['no native package', { manifest }],
      ['a native package that it does not load', withAddon],
    ])('runs a suite with %s', async (_, options) => {
      const campaign = await startCampaign(seen(), options);
      await expect.poll(campaign.listFailures, patience).toMatchObject([{ message: 'bug' }]);
    });

    test.each([
      ['message', /^A native package did not load.*\(fast.node\) were installed for darwin arm64/],
      ['"No preset"', /^No preset\nA native package may be the cause.*fast.node/],
    ])('names the native packages when a file does not load with %s', async (message, reason) => {
      const script = loadingAddon(`send({ type: 'load-error', message: ${message}, output: '' });`);
      const campaign = await startCampaign(script, withAddon);
      expect(await campaign.problems()).toContainEqual(expect.stringMatching(reason));
    });

    test('stores no failure for a property that loads one', async () => {
      const script = loadingAddon(`
        const emit = (event) => send({ ...event, finding: { ...event.finding, message } });
        ${seen()}`);
      const campaign = await startCampaign(script, withAddon);
      expect(await campaign.problems()).toContainEqual(
        expect.stringMatching(/needs a native package.*fast.node/),
      );
      expect(await campaign.listFailures()).toEqual([]);
    });
  });
});

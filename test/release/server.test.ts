// Today's server opens what the release stored, and serves that release's client.
import { createHash, createHmac } from 'node:crypto';
import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { MIGRATIONS } from '@longcheck/store/migrations/list';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runServer, startServer } from '../../apps/server/test/server.ts';
import { hasRelease, releasedPackages } from '../../infra/scripts/release.mjs';
import { byId, named, shown, unpacked, upgraded } from './released.ts';
import { receiveWebhooks, shopAt, signIn } from './shop.ts';

const folder = unpacked('server', 'checkouts');
const env = { LONGCHECK_ALLOW_PRIVATE_WEBHOOKS: 'true' };
const idOf = (name: string) => named(shown.failures, name).id;
const releasedIds = byId(shown.failures).map(({ id }) => id);
const WAIT = { timeout: 120_000, interval: 100 };
let webhooks;
let server;
let api;

beforeAll(async () => {
  webhooks = await receiveWebhooks();
  server = await startServer({ data: join(folder, 'data'), env });
  ({ api } = await signIn(server, shown.project));
});
afterAll(async () => {
  await server?.stop();
  webhooks?.close();
});

/** Every field that the release gave, but for source lines, which retention drops as the recording ages. */
function asShownAt(url: string, failures) {
  const text = JSON.stringify(failures).replaceAll(shown.url, url);
  return JSON.parse(text, (key, value) => (key === 'source' ? undefined : value));
}

async function expectReleasedFailures(url: string, call) {
  const { failures } = await call('/failures?status=all');
  const details = await Promise.all(byId(failures).map(({ id }) => call(`/failures/${id}`)));
  expect(details).toMatchObject(asShownAt(url, byId(shown.failures)));
  const [duplicate] = named(shown.failures, 'weigh').merged;
  expect((await call(`/failures/${duplicate}`)).id).toBe(idOf('weigh'));
  expect((await call('/webhooks')).webhooks).toMatchObject([shown.webhook]);
}

test('the released migrations are unchanged, and come first', () => {
  const digests = MIGRATIONS.map(({ name, statements }) => ({
    name,
    sha256: createHash('sha256').update(statements).digest('hex'),
  }));
  expect(digests.slice(0, shown.migrations.length)).toEqual(shown.migrations);
});

test('a data folder keeps its failures, with their ids, links, triage and history', async () => {
  await expectReleasedFailures(server.url, api);
  expect((await fetch((await api(`/failures/${idOf('fee')}`)).url)).status).toBe(200);
});

test('so does a backup', async () => {
  const data = join(folder, 'restored');
  expect(await runServer(['restore', join(folder, 'backup.gz'), '--data', data])).toMatchObject({
    status: 0,
  });
  const restored = await startServer({ data, env, workers: 0 });
  try {
    await expectReleasedFailures(restored.url, (await signIn(restored, shown.project)).api);
  } finally {
    await restored.stop();
  }
});

// `npm test` says why these are left out, and in CI does not allow it.
describe.runIf(hasRelease())('the released client', () => {
  let shop;
  const connection = () => ({ LONGCHECK_URL: server.url, LONGCHECK_TOKEN: shown.token });
  const upload = () => shop.json('upload', '--time', '1s', '--seed', '2', '--wait', '--fail-on', 'new');
  const list = async () => (await shop.json('failures', '--all')).failures;

  beforeAll(() => {
    shop = shopAt(join(folder, 'checkout'), releasedPackages(), connection());
  });

  test('lists, replays and pins the released failures', async () => {
    const listed = ({ id, status, url, counterexample, firstBadCommit, fixedInCommit }) => ({
      id,
      status,
      url,
      counterexample,
      firstBadCommit,
      fixedInCommit,
    });
    expect(byId(await list())).toMatchObject(asShownAt(server.url, byId(shown.failures).map(listed)));
    expect((await shop.longcheck(['failures'])).stdout).toMatch(/\[734211\][^]*6 open failures/);
    expect((await shop.longcheck(['replay', idOf('fee')])).status).toBe(1);
    expect((await shop.longcheck(['pin', idOf('tax')])).status).toBe(0);
    expect(readdirSync(join(shop.root, 'longcheck-pins'))).toEqual([expect.stringContaining(idOf('tax'))]);
  });

  test('uploads, meets the same ids, and sees real fixes become fixed', async () => {
    shop.fix('cents === 734211');
    shop.fix('cart.items === 3');
    const fix = shop.commit('Close the gap, and take payment for three');
    const { status, properties, problems } = await upload();
    expect([status, problems]).toEqual([0, []]);
    expect(
      named(
        properties.flatMap(({ failures }) => failures),
        'round',
      ),
    ).toMatchObject({
      id: idOf('round'),
      isNew: false,
    });

    const failures = await list();
    expect(byId(failures).map(({ id }) => id)).toEqual(releasedIds);
    expect(Object.fromEntries(failures.map((failure) => [failure.property.name, failure.status]))).toEqual({
      fee: 'fixed',
      pay: 'fixed',
      tax: 'fixed',
      round: 'open',
      weigh: 'open',
      stock: 'open',
      wrap: 'open',
      label: 'muted',
    });
    const { assignee, firstBadCommit, history } = named(shown.failures, 'fee');
    expect(await api(`/failures/${idOf('fee')}`)).toMatchObject({
      assignee,
      firstBadCommit,
      fixedInCommit: fix,
      history: [...history, { kind: 'fixed', commit: fix }],
    });
    expect((await shop.longcheck(['export', '--format', 'sarif'])).stdout).toContain('rounded the wrong way');
  });

  test('the released webhook hears of those fixes and nothing else, signed with its secret', async () => {
    const events = () =>
      webhooks.received.map(({ type, data }) => `${type} ${data.failure.property.name}`).sort();
    await expect.poll(events, WAIT).toEqual(['failure.fixed fee', 'failure.fixed pay']);
    const [{ headers, body }] = webhooks.received;
    const signature = createHmac('sha256', Buffer.from(shown.secret.slice('whsec_'.length), 'base64'))
      .update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`)
      .digest('base64');
    expect(headers['webhook-signature']).toBe(`v1,${signature}`);
  });

  test('is stopped by the gate where a request brings a fixed bug back', async () => {
    shop.git('checkout', '--quiet', '-b', 'old-rates');
    shop.break('cents === 48271');
    // Each of its attempts takes a process, since it depends on what earlier runs left.
    shop.fix('id === 4242');
    shop.commit('Go back to the old rates');
    const { status, properties } = await upload();
    const blamed = properties.flatMap(({ failures }) => failures).filter(({ isNew }) => isNew);
    expect([status, blamed.map(({ id }) => id)]).toEqual([1, [idOf('tax')]]);
    shop.git('checkout', '--quiet', 'main');
  });

  test('replays in an ordinary run, and reports what that run finds', async () => {
    // The stored example of this property still passes, so it is fast-check that finds the bug.
    shop.edit(
      "false && sheets === 1225) throw new RangeError('out of paper')",
      "sheets !== 1225) throw new TypeError('torn')",
    );
    shop.commit('Tear the paper');
    const { status, output } = await shop.test();
    expect(status).toBe(1);
    expect(output).toMatch(new RegExp(`not ok \\d+ - round[^]*\\[90125\\][^]*${idOf('round')}`));
    expect(output).toMatch(/^\s*ok \d+ - label$/m);
    const messages = async () => (await api('/failures?status=all')).failures.map(({ message }) => message);
    // It sends what the run had no time to.
    await list();
    await expect.poll(messages, WAIT).toContain('TypeError: torn');
  });
});

test("today's client sends a finding that the release left in its outbox", async () => {
  const laptop = upgraded(folder, 'laptop', { LONGCHECK_URL: server.url, LONGCHECK_TOKEN: shown.token });
  // The release names an outbox by its server's address and token, and this server has another port.
  const outboxes = join(laptop.root, '.longcheck/v1/outbox');
  const key = createHash('sha256').update(`${server.url}\n${shown.token}`).digest('hex').slice(0, 16);
  renameSync(join(outboxes, readdirSync(outboxes)[0]), join(outboxes, key));
  await laptop.json('failures');
  expect(readdirSync(join(outboxes, key))).toEqual([]);
  const { id, counterexample } = named(shown.localFailures, 'wrap');
  expect(await api(`/failures/${id}`)).toMatchObject({ counterexample });
});

import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { recordAttempt, takeDueDeliveries } from '@longcheck/store/webhooks/deliveries';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { isPublicAddress } from '../src/webhooks/addresses.ts';
import { deliverWebhooks } from '../src/webhooks/deliver.ts';
import { bug, suiteWith } from './scripted-suite.ts';
import { useService } from './service.ts';

const service = useService();
const bad = suiteWith({ bugs: [bug(10, { printed: '["<!channel> ``` @here \0"]' })] });

let received;
let statuses;
let url;
const receiver = createServer(async (request, response) => {
  received.push({ path: request.url, headers: request.headers, body: await text(request) });
  response.writeHead(statuses.shift() ?? 204, { location: '/elsewhere' }).end();
});
beforeAll(async () => {
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  url = `http://receiver.test:${receiver.address().port}/hook`;
});
beforeEach(() => void ([received, statuses] = [[], []]));
afterAll(() => once(receiver.close(), 'close'));

/** Every name leads to this test's receiver. */
const resolve = async () => [{ address: '127.0.0.1', family: 4 }];
const deliver = (allowPrivate = true) =>
  deliverWebhooks(service.api.database, { allowPrivate, resolve }, new AbortController().signal);
const logOf = async (project, { id }) => (await project.get(`/webhooks/${id}/deliveries`)).deliveries;

/** The check that the docs give to receivers. */
async function importDocumentedCheck() {
  const page = readFileSync(new URL('../../../docs/webhooks.md', import.meta.url), 'utf8');
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-webhook-'));
  writeFileSync(join(folder, 'check.mjs'), /```js\n([^]*?)```/.exec(page)[1]);
  return import(join(folder, 'check.mjs')).finally(() => rmSync(folder, { recursive: true }));
}

test('while one scheduler makes a first attempt, another takes nothing for that webhook', async () => {
  const project = await service.newProject();
  const { id } = await project.post('/webhooks', { url });
  await project.post(`/webhooks/${id}/ping`);
  await project.post(`/webhooks/${id}/ping`);
  const take = () => takeDueDeliveries(service.api.database, 20);
  const [first] = await take();
  expect(await take()).toEqual([]);
  await recordAttempt(service.api.database, first.id, { status: 500, error: 'Refused.', retryInSeconds: 60 });
  expect(await take()).toHaveLength(1);
});

test('a new, fixed and regressed failure are each sent once, in order, signed', async () => {
  const project = await service.newProject();
  const { secret } = await project.post('/webhooks', { url });
  await project.upload('a', bad);
  await project.upload('b<a', suiteWith());
  await project.upload('c<b', bad);
  await Promise.all([deliver(), deliver()]);
  const { id } = await project.onlyFailure();
  expect(received.map(({ body }) => JSON.parse(body))).toMatchObject([
    { type: 'failure.new', data: { project: { name: 'shop' }, failure: { id, status: 'open' } } },
    { type: 'failure.fixed', data: { failure: { id, fixedInCommit: 'b' } } },
    { type: 'failure.regressed', data: { failure: { id, regressedInCommit: 'c' } } },
  ]);
  const { isGenuine } = await importDocumentedCheck();
  for (const { headers, body } of received) {
    expect([isGenuine(secret, headers, body), isGenuine(secret, headers, `${body} `)]).toEqual([true, false]);
  }
  expect(JSON.stringify(await project.get('/webhooks'))).not.toContain(secret);
});

test('the Slack form keeps a counterexample as text, and only chosen events are sent', async () => {
  const project = await service.newProject();
  await project.post('/webhooks', { url, format: 'slack', events: ['failure.new'] });
  await project.upload('a', bad);
  await project.upload('b<a', suiteWith());
  await deliver();
  expect(received).toHaveLength(1);
  const message = JSON.parse(received[0].body).text;
  expect(message).toContain(`<${(await project.onlyFailure()).url}|New failure in shop>`);
  expect(message).not.toMatch(/<!channel|@here/);
  expect(message.match(/```/g)).toHaveLength(2);
});

test('a delivery is retried with the same id, follows no redirect, and in the end gives up', async () => {
  const project = await service.newProject();
  const webhook = await project.post('/webhooks', { url });
  async function pingUntilSettled() {
    await project.post(`/webhooks/${webhook.id}/ping`);
    do {
      await deliver();
    } while (
      (await service.sql`update deliveries set next_attempt_at = now() where state = 'pending' returning id`)
        .length
    );
    return (await logOf(project, webhook))[0];
  }
  statuses = [500, 307];
  expect(await pingUntilSettled()).toMatchObject({
    state: 'delivered',
    attempts: [{ status: 500 }, { status: 307 }, { status: 204, error: null }],
  });
  expect(new Set(received.map(({ path, headers }) => path + headers['webhook-id'])).size).toBe(1);
  statuses = Array.from({ length: 20 }, () => 503);
  expect(await pingUntilSettled()).toMatchObject({
    state: 'failed',
    attempts: { length: 8 },
    nextAttemptAt: null,
  });
});

test.each(['receiver.test', '127.0.0.1'])(
  '%s is refused as private unless the operator allows it',
  async (host) => {
    const project = await service.newProject();
    const webhook = await project.post('/webhooks', { url: url.replace('receiver.test', host) });
    await project.post(`/webhooks/${webhook.id}/ping`);
    await deliver(false);
    expect(received).toEqual([]);
    expect(await logOf(project, webhook)).toMatchObject([
      { state: 'failed', attempts: [{ error: expect.stringContaining('private address') }] },
    ]);
  },
);

// These only sort strings: nothing is looked up or connected to.
test('special ranges are private, also when wrapped in IPv6', () => {
  const v4 = [
    '0.0.0.0',
    '10.1.2.3',
    '100.64.0.1',
    '127.0.0.1',
    '169.254.0.1',
    '172.16.0.1',
    '192.168.0.1',
    '224.0.0.1',
  ];
  const v6 = [
    '::',
    '::1',
    'fc00::1',
    'fe80::1',
    '::ffff:10.0.0.1',
    '::a00:1',
    '64:ff9b::a00:1',
    '2002:a00:1::',
  ];
  expect([...v4, ...v6, 'nonsense'].filter(isPublicAddress)).toEqual([]);
  expect(['11.0.0.1', '172.32.0.1', '2a00::1'].every(isPublicAddress)).toBe(true);
});

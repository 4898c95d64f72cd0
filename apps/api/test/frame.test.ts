import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { createSignInLink } from '@longcheck/store/access/sessions';
import { openDatabase } from '@longcheck/store/database';
import Fastify from 'fastify';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { findFreePort } from '../../server/src/free-port.ts';
import { createApp } from '../src/app.ts';
import { addGate } from '../src/frame/gate.ts';
import { createTestApi } from './api.ts';

const folder = mkdtempSync(join(tmpdir(), 'longcheck-test-site-'));
for (const path of [
  'out/index.html',
  'out/404.html',
  'out/failure/index.html',
  'out/_next/static/a.js',
  'client.tgz',
]) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), path);
}
writeFileSync(join(folder, 'out/_next/static/a.js.gz'), gzipSync('out/_next/static/a.js'));
const site = { dashboard: join(folder, 'out'), clientTarball: join(folder, 'client.tgz') };
const api = await createTestApi({}, { site });
const person = await api.asPerson('administrator');
afterAll(async () => {
  await api.close();
  rmSync(folder, { recursive: true });
});

async function createOther(overrides, options = {}) {
  const app = await createApp({ ...api.services, ...overrides }, options);
  onTestFinished(() => app.close());
  return app;
}

test.each([
  ['/open', undefined, 'does not say who may call it'],
  ['/projects/:project/x', 'person', 'does not fit'],
  ['/teams/:team/x', 'anyone', 'does not fit'],
  ['/x', 'read', 'does not fit'],
])('the route %s cannot be added with the access %s', async (url, access, message) => {
  const app = Fastify().decorate('services', api.services);
  await addGate(app);
  expect(() => app.get(url, { config: { access } }, async () => 'open')).toThrow(message);
});

describe('a request from a browser', () => {
  test.each([
    [{ 'sec-fetch-site': 'cross-site' }, 403],
    [{ 'sec-fetch-site': 'same-site' }, 403],
    [{ origin: 'http://other.test' }, 403],
    [{ origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'same-origin' }, 200],
    [{ origin: 'http://longcheck.test' }, 200],
  ])('with %j gets %i', async (headers, status) => {
    expect((await person.patch('/account', { name: 'Ada' }, headers)).status).toBe(status);
  });

  test.each(['text/plain', 'application/x-www-form-urlencoded'])(
    'cannot be a form of type %s',
    async (type) => {
      expect((await person.patch('/account', '{"name":"Ada"}', { 'content-type': type })).status).toBe(415);
    },
  );

  test('gets a secure cookie for this host alone, under https', async () => {
    const app = await createOther({ publicUrl: 'https://longcheck.test' });
    const payload = { secret: await createSignInLink(api.database, api.userId) };
    const { headers } = await app.inject({ method: 'POST', url: '/api/v1/session/link', payload });
    expect(headers['set-cookie']).toMatch(
      /^__Host-longcheck-session=.*; Path=\/; HttpOnly; Secure; SameSite=Lax$/,
    );
    expect(headers['strict-transport-security']).toContain('max-age');
  });
});

test('the rate limit is for each caller, and believes only the proxies that it is told to', async () => {
  const limits = { ...api.services.limits, requestsPerMinute: 2 };
  const app = await createOther({ limits }, { trustProxy: '127.0.0.9' });
  async function statuses(requests) {
    const answers = [];
    for (const request of requests) {
      answers.push(await app.inject({ url: '/api/v1/server', ...request }));
    }
    return answers.map(({ statusCode, headers }) =>
      headers['retry-after'] ? `${statusCode} and wait` : statusCode,
    );
  }
  const forwarded = (remoteAddress) =>
    [1, 2, 3].map((last) => ({ remoteAddress, headers: { 'x-forwarded-for': `127.0.1.${last}` } }));
  const [one, two] = [await api.asToken(), await api.asToken()].map(({ headers }) => ({ headers }));
  expect(await statuses([one, one, one, two])).toEqual([200, 200, '429 and wait', 200]);
  expect(await statuses(forwarded('127.0.0.1'))).toEqual([200, 200, '429 and wait']);
  expect(await statuses(forwarded('127.0.0.9'))).toEqual([200, 200, 200]);
});

test.each([
  ['{"name":', 400, 'it is not JSON'],
  ['{"name":7}', 400, 'in its body, name: '],
  [JSON.stringify({ name: 'x'.repeat(2 ** 20) }), 413, 'limit of 1048576 bytes'],
  ['['.repeat(1_000_001), 400, 'more than 1000000 values'],
])('a bad body gets its cause (%#)', async (payload, status, message) => {
  const answer = await person.patch('/account', payload, { 'content-type': 'application/json' });
  expect([answer.status, answer.body.error.message]).toEqual([status, expect.stringContaining(message)]);
});

test('without its database the API is alive, is not ready, and asks for another try', async () => {
  const database = openDatabase(`postgres://127.0.0.1:${await findFreePort()}/absent`);
  const app = await createOther({ database });
  const get = async (url) => (await app.inject({ url, headers: person.headers })).statusCode;
  expect([await get('/livez'), await get('/healthz'), await get('/api/v1/projects')]).toEqual([
    200, 503, 503,
  ]);
  expect((await api.app.inject('/healthz')).statusCode).toBe(200);
});

describe('the site', () => {
  test.each([
    ['/', 200, 'out/index.html'],
    ['/failure/?id=1', 200, 'out/failure/index.html'],
    ['/longcheck.tgz', 200, 'client.tgz'],
    ['/_next/static/a.js', 200, 'out/_next/static/a.js'],
    ['/_next/static/a.js.gz', 404, 'out/404.html'],
    ['/absent', 404, 'out/404.html'],
    ['/..%2fclient.tgz', 404, 'out/404.html'],
    ['/api/v1/absent', 404, expect.stringContaining('no-route')],
    ['/%zz', 400, expect.stringContaining('invalid')],
  ])('answers %s with %i', async (url, status, body) => {
    expect(await api.app.inject(url)).toMatchObject({ statusCode: status, body });
  });

  test('redirects, compresses, revalidates and sets a strict policy', async () => {
    expect((await api.app.inject('/failure?id=1')).headers.location).toBe('/failure/?id=1');
    const url = '/_next/static/a.js';
    const { headers, rawPayload } = await api.app.inject({ url, headers: { 'accept-encoding': 'gzip' } });
    expect(String(gunzipSync(rawPayload))).toBe('out/_next/static/a.js');
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(headers).toMatchObject({
      'content-type': 'text/javascript; charset=utf-8',
      'content-encoding': 'gzip',
      'cache-control': 'public, max-age=31536000, immutable',
      vary: 'accept-encoding',
    });
    const again = await api.app.inject({
      url,
      headers: { 'accept-encoding': 'gzip', 'if-none-match': headers.etag },
    });
    expect([again.statusCode, again.body]).toEqual([304, '']);
    expect((await api.app.inject('/longcheck.tgz')).headers).toMatchObject({
      'content-type': 'application/gzip',
      'cache-control': 'no-cache',
    });
  });
});

import { afterAll, expect, test } from 'vitest';
import { createTestApi } from './api.ts';
import { startProvider } from './oidc-provider.ts';

const provider = await startProvider();
const { issuer } = provider;
const api = await createTestApi({
  oidc: { issuer, clientId: 'longcheck', clientSecret: 'secret', label: 'Test' },
});
provider.admit(api.services.publicUrl);

afterAll(async () => {
  provider.close();
  await api.close();
});

const administrator = await api.asPerson('administrator');
const invite = (email) => administrator.post(`/teams/${api.teamId}/invitations`, { email, role: 'member' });
const toCookie = (lines) =>
  [lines]
    .flat()
    .map((line) => line.split(';')[0])
    .join('; ');

/** Follows the redirects as a browser would, up to the one that leads back. */
async function visitProvider(account, next = '/project/?project=1') {
  const start = await api.nobody.get(`/session/oidc?next=${encodeURIComponent(next)}`);
  let location = start.headers.location;
  const cookies = [];
  while (location.startsWith(issuer)) {
    const response = await fetch(location, {
      redirect: 'manual',
      headers: { cookie: toCookie(cookies), 'x-account': account },
    });
    cookies.unshift(...response.headers.getSetCookie());
    location = new URL(response.headers.get('location'), issuer).href;
  }
  return { query: new URL(location).search, cookie: toCookie(start.headers['set-cookie']) };
}

async function comeBack({ query, cookie }, session = '') {
  const { headers } = await api.as({ cookie: `${cookie}; ${session}` }).get(`/session/oidc/callback${query}`);
  const { body } = await api.as({ cookie: toCookie(headers['set-cookie']) }).get('/session');
  return { location: headers.location, ...body };
}

const refused = (code) => ({ location: `/sign-in/?error=${code}`, user: null, teams: [] });

test('an invited person gets an account and their team, and the same one next time', async () => {
  await invite('grace@example.test');
  const first = await comeBack(await visitProvider('grace@example.test'));
  expect(first).toMatchObject({
    location: 'http://longcheck.test/project/?project=1',
    user: { name: 'Grace', email: 'grace@example.test', hasPassword: false },
    teams: [{ id: api.teamId, role: 'member' }],
  });
  expect(await comeBack(await visitProvider('grace@example.test'))).toEqual(first);
});

test('an address that is not invited, or not verified, is refused', async () => {
  expect(await comeBack(await visitProvider('stranger@example.test'))).toEqual(refused('not-invited'));
  await invite('unverified@example.test');
  expect(await comeBack(await visitProvider('unverified@example.test'))).toEqual(refused('email-unverified'));
});

test('an account that exists is connected only by its owner, signed in', async () => {
  const { user, headers } = await api.asPerson('viewer');
  expect(await comeBack(await visitProvider(user.email))).toEqual(refused('account-exists'));
  expect((await comeBack(await visitProvider(user.email), headers.cookie)).user.id).toBe(user.id);
  expect((await comeBack(await visitProvider(user.email))).user.id).toBe(user.id);
});

test('an answer works once, and only in the browser that asked', async () => {
  await invite('once@example.test');
  const [mine, theirs] = [await visitProvider('once@example.test'), await visitProvider('once@example.test')];
  expect(await comeBack({ ...mine, cookie: theirs.cookie })).toEqual(refused('provider-failed'));
  expect(await comeBack({ ...mine, cookie: '' })).toEqual(refused('provider-failed'));
  expect((await comeBack(mine)).user.email).toBe('once@example.test');
  expect(await comeBack(mine)).toEqual(refused('provider-failed'));
});

test.each(['//other.test/', 'https://other.test/', '/\\other.test', 'javascript:void 0'])(
  'does not go on to %s',
  async (next) => {
    await invite('next@example.test');
    expect((await comeBack(await visitProvider('next@example.test', next))).location).toBe('/');
  },
);

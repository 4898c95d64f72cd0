import { afterAll, expect, test } from 'vitest';
import { createTestApi } from './api.ts';

const api = await createTestApi();
afterAll(api.close);
const administrator = await api.asPerson('administrator');
const tokens = `/projects/${api.projectId}/tokens`;

async function create(fields = {}) {
  const { body } = await administrator.post(tokens, { name: 'CI', scope: 'upload', ...fields });
  return { ...body, caller: api.as({ authorization: `Bearer ${body.secret}` }) };
}

test('a token names its project, is shown once and is stored hashed', async () => {
  const { secret, caller } = await create();
  expect((await caller.get('/projects/-')).body).toMatchObject({ id: api.projectId, role: null });
  const listed = await administrator.get(tokens);
  expect(listed.body.tokens[0]).toMatchObject({ ending: secret.slice(-4), lastUsedAt: expect.any(String) });
  const stored = await api.database.selectFrom('tokens').selectAll().execute();
  expect(JSON.stringify([listed.body, stored])).not.toContain(secret);
});

test('an unknown, revoked or expired token is refused with the reason', async () => {
  const revoked = await create();
  await administrator.delete(`${tokens}/${revoked.id}`);
  const expired = await create({ expiresAt: '2999-01-01T00:00:00Z' });
  expect((await expired.caller.get('/projects/-')).status).toBe(200);
  await api.database
    .updateTable('tokens')
    .set({ expiresAt: new Date(0) })
    .where('id', '=', expired.id)
    .execute();

  for (const [caller, reason] of [
    [api.as({ authorization: 'Bearer lct_0' }), 'does not know'],
    [revoked.caller, 'revoked'],
    [expired.caller, 'expired'],
  ]) {
    const { status, body } = await caller.get('/projects/-');
    expect([status, body.error.message]).toEqual([401, expect.stringContaining(reason)]);
  }
});

test.each([
  { expiresAt: '2001-01-01T00:00:00Z' },
  { name: 'a\0b' },
  { name: '\ud800' },
  { name: ' ' },
  { scope: 'all' },
])('refuses %j', async (fields) => {
  expect((await create(fields)).error.code).toBe('invalid');
});

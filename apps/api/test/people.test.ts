import { ensureOperator } from '@longcheck/store/access/first-run';
import { createSignInLink } from '@longcheck/store/access/sessions';
import { sweepAccess } from '@longcheck/store/access/sweep';
import { afterAll, describe, expect, test } from 'vitest';
import { createTestApi } from './api.ts';

const api = await createTestApi();
afterAll(api.close);
const administrator = await api.asPerson('administrator');
const team = `/teams/${api.teamId}`;
const password = 'correct horse battery';

const signedIn = (response) => api.as({ cookie: response.headers['set-cookie'].split(';')[0] });
const expire = (table) => api.database.updateTable(table).set({ expiresAt: new Date(0) });

async function invite(email, role = 'member', inviter = administrator) {
  const { body } = await inviter.post(`${team}/invitations`, { email, role });
  return { id: body.id, secret: new URL(body.url).hash.replace('#token=', '') };
}

async function join(email) {
  const { secret } = await invite(email);
  const response = await api.nobody.post('/invitations/accept', { secret, name: 'Grace', password });
  return { user: response.body.user, ...signedIn(response) };
}

describe('an invitation', () => {
  test('makes an account with its role, once', async () => {
    const { secret } = await invite('Grace@Example.test', 'viewer');
    const preview = await api.nobody.post('/invitations/preview', { secret });
    expect(preview.body).toEqual({ team: expect.any(String), email: 'grace@example.test', role: 'viewer' });
    const accept = (password) => api.nobody.post('/invitations/accept', { secret, name: 'Grace', password });
    expect((await accept('short')).body.error.message).toContain('at least 12 characters');

    const answers = await Promise.all([accept(password), accept(password)]);
    expect(answers.map(({ status }) => status).toSorted((a, b) => a - b)).toEqual([200, 404]);
    const { body } = await signedIn(answers.find(({ status }) => status === 200)).get('/projects');
    expect(body.projects).toMatchObject([{ id: api.projectId, role: 'viewer' }]);
  });

  test('never opens an account that exists, and adds a person who is signed in', async () => {
    const outsider = await api.asPerson('viewer', (await api.addTeam()).teamId);
    const { secret } = await invite(outsider.user.email);
    const taken = await api.nobody.post('/invitations/accept', { secret, name: 'Mallory', password });
    expect([taken.body.error.code, taken.headers['set-cookie']]).toEqual(['account-exists', undefined]);
    expect((await outsider.post('/invitations/accept', { secret })).body.teams).toHaveLength(2);
  });

  test('ends when it is withdrawn, replaced or expired, or when its sender is removed', async () => {
    const withdrawn = await invite('a@example.test');
    await administrator.delete(`${team}/invitations/${withdrawn.id}`);
    const replaced = await invite('b@example.test');
    const kept = await invite('b@example.test');
    const expired = await invite('c@example.test');
    await expire('invitations').where('id', '=', expired.id).execute();
    const leaver = await api.asPerson('administrator');
    const orphaned = await invite('d@example.test', 'administrator', leaver);
    await administrator.delete(`${team}/members/${leaver.user.id}`);

    for (const { secret } of [withdrawn, replaced, expired, orphaned]) {
      expect((await api.nobody.post('/invitations/preview', { secret })).body.error.code).toBe(
        'bad-invitation',
      );
    }
    expect((await administrator.get(`${team}/invitations`)).body.invitations).toMatchObject([
      { id: kept.id },
    ]);
    expect((await leaver.get(`/projects/${api.projectId}`)).status).toBe(404);
  });
});

describe('a password', () => {
  const signIn = (email, password, address = '127.0.0.1') =>
    api.as({}, address).post('/session/password', { email, password });

  test('signs in, is stored hashed, and a wrong one looks like an unknown address', async () => {
    await join('pass@example.test');
    const response = await signIn('PASS@example.test', password);
    expect(response.headers['set-cookie']).toMatch(/HttpOnly; SameSite=Lax/);
    expect((await signedIn(response).get('/session')).body.user.email).toBe('pass@example.test');
    const wrong = await signIn('pass@example.test', 'wrong');
    expect([wrong.status, wrong.body]).toEqual([401, (await signIn('nobody@example.test', 'wrong')).body]);
    expect(JSON.stringify(await api.database.selectFrom('users').selectAll().execute())).not.toContain(
      password,
    );
  });

  test('can be guessed at ten times from one address, which does not lock out another', async () => {
    await join('guess@example.test');
    const answers = await Promise.all(
      Array.from({ length: 14 }, () => signIn('guess@example.test', 'wrong', '127.0.0.2')),
    );
    expect(answers.filter(({ status }) => status === 401)).toHaveLength(10);
    const refused = await signIn('guess@example.test', password, '127.0.0.2');
    expect([refused.status, Number(refused.headers['retry-after']) > 0]).toEqual([429, true]);
    expect((await signIn('guess@example.test', password, '127.0.0.3')).status).toBe(200);
    await expire('signInAttempts').execute();
    expect((await signIn('guess@example.test', password, '127.0.0.2')).status).toBe(200);
  });

  test('is changed with the current one, or just after a link, and that ends other sessions', async () => {
    const first = await join('change@example.test');
    const second = signedIn(await signIn('change@example.test', password));
    expect((await first.patch('/account', { password: `${password}!` })).status).toBe(403);
    expect(
      (await first.patch('/account', { password: `${password}!`, currentPassword: password })).status,
    ).toBe(200);
    expect([(await first.get('/projects')).status, (await second.get('/projects')).status]).toEqual([
      200, 401,
    ]);

    const secret = await createSignInLink(api.database, first.user.id);
    await signedIn(await api.nobody.post('/session/link', { secret })).patch('/account', {
      password: `${password}?`,
    });
    expect((await signIn('change@example.test', `${password}?`)).status).toBe(200);
  });
});

test('the first administrator signs in by a link that works once, and can then make teams', async () => {
  const [{ userId }, again] = await Promise.all([ensureOperator(api.database), ensureOperator(api.database)]);
  expect(again.userId).toBe(userId);
  const secret = await createSignInLink(api.database, userId);
  const operator = signedIn(await api.nobody.post('/session/link', { secret }));
  expect((await api.nobody.post('/session/link', { secret })).body.error.code).toBe('bad-link');
  const late = await createSignInLink(api.database, userId);
  await expire('signInLinks').execute();
  expect((await api.nobody.post('/session/link', { secret: late })).status).toBe(401);

  expect((await operator.patch('/account', { email: 'root@example.test' })).body.user.email).toBe(
    'root@example.test',
  );
  expect((await operator.patch('/account', { email: 'other@example.test' })).status).toBe(400);
  expect((await operator.post('/teams', { name: 'Payments' })).body.role).toBe('administrator');
  expect((await operator.post('/teams', { name: 'Payments' })).body.error.code).toBe('taken');
  expect((await operator.get('/audit')).body.entries).toContainEqual(
    expect.objectContaining({ action: 'session.start', subject: 'link' }),
  );
});

test('a session ends when its person signs out, and when it expires', async () => {
  const [leaving, idle] = [await api.asPerson('viewer'), await api.asPerson('viewer')];
  await leaving.delete('/session');
  await expire('sessions').where('userId', '=', idle.user.id).execute();
  expect([(await leaving.get('/session')).body.user, (await idle.get('/session')).body.user]).toEqual([
    null,
    null,
  ]);
  await sweepAccess(api.database);
  expect(
    await api.database.selectFrom('sessions').selectAll().where('userId', '=', idle.user.id).execute(),
  ).toEqual([]);
  expect((await administrator.get('/projects')).status).toBe(200);
});

test('a team keeps one administrator, even when two step down at once', async () => {
  const { teamId, userId } = await api.addTeam();
  const other = await api.asPerson('administrator', teamId);
  const demote = (id) => other.patch(`/teams/${teamId}/members/${id}`, { role: 'member' });
  await Promise.all([demote(userId), demote(other.user.id)]);
  const { members } = (await other.get(`/teams/${teamId}/members`)).body;
  expect(members.map(({ role }) => role).toSorted((a, b) => a.localeCompare(b))).toEqual([
    'administrator',
    'member',
  ]);
});

test('the audit log says who changed what, for its own team, and outlives a project', async () => {
  const { teamId } = await api.addTeam();
  const owner = await api.asPerson('administrator', teamId);
  const project = `/projects/${(await owner.post(`/teams/${teamId}/projects`, { name: 'old' })).body.id}`;
  await owner.patch(project, { name: 'new' });
  expect((await owner.patch(project, { name: 'shop' })).status).toBe(409);
  const token = (await owner.post(`${project}/tokens`, { name: 'CI', scope: 'replay' })).body;
  await owner.delete(`${project}/tokens/${token.id}`);
  await owner.delete(project);

  const { entries } = (await owner.get(`/teams/${teamId}/audit`)).body;
  expect(entries.map(({ action, subject }) => `${action} ${subject}`)).toEqual([
    'project.delete new',
    'token.revoke CI',
    'token.create CI (replay)',
    'project.rename new',
    'project.create old',
  ]);
  expect(entries[0]).toMatchObject({ actor: { kind: 'user', id: owner.user.id }, address: '127.0.0.1' });
  expect((await owner.get(`/teams/${teamId}/audit?before=${entries[1].id}&limit=1`)).body.entries).toEqual([
    entries[2],
  ]);
});

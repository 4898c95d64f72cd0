import { ensureOperator } from '@longcheck/store/access/first-run';
import { createSession } from '@longcheck/store/access/sessions';
import { afterAll, expect, test } from 'vitest';
import { reportFailure } from '../../../packages/bench/src/hosting/findings.ts';
import { storeSnapshot } from '../../../workers/fuzzer/test/snapshots.ts';
import { createTestApi } from './api.ts';

const api = await createTestApi();
const url = await api.app.listen({ host: '127.0.0.1', port: 0 });
afterAll(api.close);

const { body: document } = await api.nobody.get('/openapi.json');
const routes = Object.entries(document.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, { 'x-access': access }]) => {
    const below = path.replace('/api/v1', '');
    return { name: `${method.toUpperCase()} ${below}`, method, path: below, access };
  }),
);

const STRANGERS = ['operator', "another team's administrator"];
const TEAM = ['viewer', 'member', 'administrator'];
const TOKENS = ['replay token', 'report token', 'upload token'];

/** Written out here, and not taken from the code that it checks. */
const ALLOWED = {
  anyone: ['nobody', 'unknown token', "another team's token", ...STRANGERS, ...TOKENS, ...TEAM],
  person: [...STRANGERS, ...TEAM],
  operator: ['operator'],
  'team-read': TEAM,
  'team-administer': ['administrator'],
  replay: [...TOKENS, ...TEAM],
  read: ['upload token', ...TEAM],
  report: ['report token', 'upload token', 'member', 'administrator'],
  write: ['upload token', 'member', 'administrator'],
  administer: ['administrator'],
};

/** Anew for each route, since a route may sign its caller out or delete the project. The administrator goes last. */
async function createWorld() {
  const [own, other] = [await api.addTeam(), await api.addTeam()];
  const { userId } = await ensureOperator(api.database);
  const callers = {
    nobody: api.nobody,
    'unknown token': api.as({ authorization: 'Bearer lct_unknown' }),
    "another team's token": await api.asToken('upload', other.projectId),
    operator: api.as({ cookie: `longcheck-session=${await createSession(api.database, userId, 'link')}` }),
    "another team's administrator": await api.asPerson('administrator', other.teamId),
  };
  for (const scope of ['replay', 'report', 'upload']) {
    callers[`${scope} token`] = await api.asToken(scope, own.projectId);
  }
  for (const role of TEAM) {
    callers[role] = await api.asPerson(role, own.teamId);
  }
  return { own, other, callers };
}

const fill = (path, ids) => path.replace(/\{(\w+)\}/g, (_, name) => ids[name] ?? '0'.repeat(16));
const namesOf = (...kinds) => routes.filter(({ access }) => kinds.includes(access)).map(({ name }) => name);

test.each(routes)('$name admits only $access', async ({ method, path, access }) => {
  const { own, callers } = await createWorld();
  const admitted = [];
  for (const [name, caller] of Object.entries(callers)) {
    const { status, body } = await caller[method](fill(path, { project: own.projectId, team: own.teamId }));
    expect(status).toBeLessThan(500);
    if (status !== 401 && status !== 403 && !body.error?.message.includes('you have no access')) {
      admitted.push(name);
    }
  }
  expect(admitted).toEqual(ALLOWED[access]);
});

test('only these routes are open to anyone', () => {
  expect(new Set(namesOf('anyone'))).toEqual(
    new Set([
      'GET /openapi.json',
      'GET /server',
      'GET /session',
      'GET /session/oidc',
      'GET /session/oidc/callback',
      'POST /session/password',
      'POST /session/link',
      'POST /invitations/preview',
      'POST /invitations/accept',
    ]),
  );
});

test('a replay token reaches only these routes, and a report token one more', () => {
  const project = '/projects/{project}';
  expect(new Set(namesOf('replay'))).toEqual(
    new Set(['', '/examples', '/failures', '/failures/{failure}'].map((path) => `GET ${project}${path}`)),
  );
  expect(namesOf('report')).toEqual([`POST ${project}/findings`]);
});

test('a viewer can only read', () => {
  expect(namesOf('replay', 'read', 'team-read').filter((name) => !name.startsWith('GET'))).toEqual([]);
});

test('the document has every route but those of health', () => {
  const lines = api.app.printRoutes({ commonPrefix: false }).matchAll(/\(([A-Z, ]+)\)/g);
  const methods = [...lines].flatMap(([, list]) => list.split(', ')).filter((method) => method !== 'HEAD');
  expect(methods.length).toBe(routes.length + ['/livez', '/healthz'].length);
});

test("another team's ids name nothing in your own project or team", async () => {
  const { own, other, callers } = await createWorld();
  const { administrator: owner, "another team's administrator": stranger } = callers;
  const project = `/projects/${own.projectId}`;
  const token = callers['upload token'].headers.authorization.split(' ')[1];
  const { snapshotId } = await storeSnapshot(api.database, own.projectId, { 'a.test.js': 'source' });
  const campaign = { snapshot: snapshotId, commit: { sha: 'abc' }, files: ['a.test.js'], seconds: 1 };
  const created = async (path, body) => (await owner.post(path, body)).body.id;
  const failure = await reportFailure({ url, token }, 'theirs');
  const ids = {
    commit: 'abc',
    failure,
    property: (await owner.get(`${project}/failures/${failure}`)).body.property.id,
    campaign: await created(`${project}/campaigns`, campaign),
    webhook: await created(`${project}/webhooks`, { url: 'https://hooks.example.test/' }),
    token: await created(`${project}/tokens`, { name: 'CI', scope: 'replay' }),
    invitation: await created(`/teams/${own.teamId}/invitations`, {
      email: 'a@example.test',
      role: 'viewer',
    }),
    user: callers.viewer.user.id,
  };
  expect(Object.values(ids)).not.toContain(undefined);

  // One body and one query that all these routes accept, so that the id is all that they can object to.
  const body = {
    action: 'pause',
    text: 'hello',
    role: 'member',
    version: 0,
    examples: ['a'],
    duplicates: [{ id: 'a', version: 0 }],
  };
  const naming = routes.filter(({ path }) => /\{(?!project|team|hash)/.test(path));
  for (const { name, method, path } of naming) {
    expect(Object.keys(ids)).toContain(/\{(?!project|team)(\w+)/.exec(path)[1]);
    const target = `${fill(path, { ...ids, project: other.projectId, team: other.teamId })}?path=a.test.js&line=1`;
    const { status } = await stranger[method](target, method === 'get' ? undefined : body);
    expect([name, status]).toEqual([name, 404]);
  }
  expect((await stranger.post(`/projects/${other.projectId}/campaigns`, campaign)).status).not.toBe(200);
  expect((await owner.delete(project)).status).toBe(200);
});

test('a replay token gets a failure without the source around its frames', async () => {
  const { own, callers } = await createWorld();
  const files = { 'reported.test.js': 'secret source' };
  const { snapshotId } = await storeSnapshot(api.database, own.projectId, files);
  const uploader = callers['upload token'];
  const commit = { sha: 'abc', branch: 'main' };
  await uploader.post('/projects/-/campaigns', {
    snapshot: snapshotId,
    commit,
    files: Object.keys(files),
    seconds: 1,
  });
  const id = await reportFailure(
    { url, token: uploader.headers.authorization.split(' ')[1] },
    'theirs',
    'input',
    commit,
  );

  const read = async (caller, path) => JSON.stringify((await caller.get(`/projects/-${path}`)).body);
  expect(await read(uploader, `/failures/${id}`)).toContain('secret source');
  for (const path of ['/examples', '/failures?full=true', `/failures/${id}`]) {
    const answer = await read(callers['replay token'], path);
    expect([answer.includes(id), answer.includes('secret source')]).toEqual([true, false]);
  }
});

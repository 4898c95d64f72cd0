// The API against its own OpenAPI document. Nothing here delivers webhooks, so no address is ever called.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { operations } from '../../../packages/kit/src/http.ts';
import { bug, suiteWith } from '../../../workers/scheduler/test/scripted-suite.ts';
import { useService } from '../../../workers/scheduler/test/service.ts';
import { createTestApi } from './api.ts';

/** Set OPENAPI_RUNS for a longer look. */
const RUNS = Number(process.env.OPENAPI_RUNS ?? 12);

const described = await createTestApi();
const { body: document } = await described.nobody.get('/openapi.json');
await described.close();

const service = useService({ keepsProjects: true });

/** The ids of things that exist, so that requests get past the look-ups. */
const ids = {};
let cookie;

async function populate() {
  const project = await service.newProject();
  const { api } = service;
  const suite = suiteWith({ bugs: [bug(10, { to: 19, signature: 'low' }), bug(20, { signature: 'high' })] });
  const { campaign, properties } = await project.upload('a', suite);
  const created = async (path, body) => (await project.person.post(path, body)).body.id;
  const found = {
    project: project.projectId,
    team: project.teamId,
    campaign: campaign.id,
    commit: 'a',
    property: properties[0].id,
    failure: properties[0].failures[0].id,
    snapshot: (await project.request('a', suite)).snapshot,
    webhook: await created(project.path('/webhooks'), { url: 'https://hooks.invalid/' }),
    token: await created(project.path('/tokens'), { name: 'CI', scope: 'replay' }),
    invitation: await created(`/teams/${project.teamId}/invitations`, {
      email: 'a@example.test',
      role: 'viewer',
    }),
    user: (await api.asPerson('viewer', project.teamId)).user.id,
  };
  expect(Object.values(found)).not.toContain(undefined);
  return { found, cookie: project.person.headers.cookie };
}

/** All made first, because generated requests start campaigns that never let the scheduler rest. */
const projects = [];

async function useNextProject() {
  for (let count = cookie === undefined ? 3 : 0; count > 0; count--) {
    projects.push(await populate());
  }
  const next = projects.pop();
  Object.assign(ids, next.found);
  cookie = next.cookie;
}

const known = (name) => fc.constant(name).map(() => ids[name]);
const NAMES = [
  'project',
  'team',
  'campaign',
  'commit',
  'property',
  'failure',
  'webhook',
  'token',
  'invitation',
  'user',
];

const all = operations(document, {
  inject: (request) => service.api.app.inject(request),
  headers: { cookie: () => cookie },
  parameters: {
    ...Object.fromEntries(NAMES.map((name) => [name, known(name)])),
    base: known('commit'),
    head: known('commit'),
  },
  properties: { snapshot: known('snapshot'), files: fc.constant(['a.test.js']) },
  strict: true,
});

// Deleting a project or a session comes last, since the requests after it would all be refused.
const lateness = ({ method, path }) =>
  method === 'DELETE' ? 1 + Number(/(\{project\}|session)$/.test(path)) : 0;

test.each(all.toSorted((left, right) => lateness(left) - lateness(right)))('$name', async (operation) => {
  if (cookie === undefined || lateness(operation) === 2) await useNextProject();
  await fc.assert(operation.property, { seed: 1, numRuns: RUNS });
});

import { gunzipSync } from 'node:zlib';
import { replayablesSchema } from '@longcheck/protocol/api/examples';
import { expireMutes } from '@longcheck/store/failures/review';
import { describe, expect, test } from 'vitest';
import { bug, FILE, findingOf, infoOf, suiteWith } from '../../../workers/scheduler/test/scripted-suite.ts';
import { useService } from '../../../workers/scheduler/test/service.ts';

const service = useService();
const low = bug(10, { to: 19, signature: 'low' });
const high = bug(20, { signature: 'high' });
const seen = ({ id, version }) => ({ id, version });

async function withTwoFailures() {
  const project = await service.newProject();
  await project.upload('a', suiteWith({ bugs: [low] }));
  await project.upload('b<a', suiteWith({ bugs: [low, high] }));
  const [first, second] = await project.failures();
  return { project, first, second };
}

test('NUL, lone surrogates and a megabyte survive in every text that a suite or a person supplies', async () => {
  const odd = 'a\0b\uD800c\uFDD00000\\u0000';
  const large = odd + 'x'.repeat(1024 ** 2);
  const file = `${odd.repeat(200)}.test.js`;
  const project = await service.newProject();
  const met = bug(10, { signature: odd, message: large, printed: large, notes: [odd] });
  const report = { events: [{ label: odd, runs: 1 }], coverage: [{ path: file, lines: [1], branches: [] }] };
  const suite = {
    [file.replaceAll('\0', '').toWellFormed()]: { [odd]: { bugs: [met], report } },
    'broken.test.js': odd,
  };
  const { campaign, properties, problems } = await project.upload('a', suite, { branch: odd });
  expect(campaign.branch).toBe(odd);
  expect(problems).toMatchObject([{ message: odd }]);
  expect(properties[0].name).toBe(odd);
  const [{ id, counterexample, message }] = properties[0].failures;
  expect([counterexample === large, message === large]).toEqual([true, true]);
  expect((await project.get(`/properties/${properties[0].id}`)).events).toEqual(report.events);

  const failure = await project.post(`/failures/${id}/comments`, { text: odd });
  expect(failure).toMatchObject({
    examples: [{ signature: odd, notes: [odd] }],
    history: [{}, { text: odd }],
  });
  const [replayable] = (await project.get('/examples')).failures;
  expect(replayable.examples[0].printed === large).toBe(true);
  expect(await project.get(`/failures?q=${encodeURIComponent('A\0B')}`)).toMatchObject({
    failures: [{ truncated: true, counterexample: large.slice(0, 300) }],
  });
  expect((await project.get('/failures?full=true')).failures[0].message === large).toBe(true);
});

test('the examples are cacheable, and change when a failure is muted and when the mute ends', async () => {
  const { project, first } = await withTwoFailures();
  const replayer = await service.api.asToken('replay', project.projectId);
  const fetch = (headers = {}) => replayer.get('/projects/-/examples', undefined, headers);
  const { body, headers } = await fetch();
  expect(replayablesSchema.parse(body).failures).toMatchObject([
    { failureId: first.id, url: first.url, openOnDefaultBranch: true, examples: [{ printed: '[10]' }] },
    { signature: 'high' },
  ]);
  const zipped = await service.api.app.inject({
    url: '/api/v1/projects/-/examples',
    headers: { ...replayer.headers, 'accept-encoding': 'gzip' },
  });
  expect(JSON.parse(gunzipSync(zipped.rawPayload).toString())).toEqual(body);
  expect((await fetch({ 'if-none-match': headers.etag })).status).toBe(304);

  await project.triage(first, { type: 'mute', reason: 'Known', until: '2999-01-01T00:00:00Z' });
  expect((await fetch({ 'if-none-match': headers.etag })).body.failures[0].status).toBe('muted');
  await service.sql`update failures set muted_until = now() where muted_until is not null`;
  await expireMutes(service.api.database);
  expect((await fetch()).body).toEqual(body);
  expect((await project.get(`/failures/${first.id}`)).history.at(-1)).toMatchObject({
    kind: 'mute-expired',
    actor: null,
  });
});

test('source lines come with a failure, but not for a token that may not read source', async () => {
  const { project, first } = await withTwoFailures();
  async function sourceFor(scope) {
    const caller = await service.api.asToken(scope, project.projectId);
    return (await caller.get(`/projects/-/failures/${first.id}`)).body.examples[0].frames[0].source;
  }
  expect(await sourceFor('upload')).toMatchObject({ firstLine: 1, lines: { 2: 'line 3', length: 7 } });
  expect([await sourceFor('replay'), await sourceFor('report')]).toEqual([null, null]);
});

test('the list searches, filters, sorts and pages', async () => {
  const { project, first, second } = await withTwoFailures();
  await project.upload('x<b', { [FILE]: { count: { bugs: [bug(5)] } } }, { branch: 'x' });
  const third = (await project.failures())[2];
  await project.triage(first, { type: 'assign', userId: project.person.user.id });
  await project.triage(second, { type: 'mute', reason: 'Known' });
  const expected = {
    '': [third, first],
    'status=muted': [second],
    'status=all&sort=oldest&limit=1&offset=1': [second],
    'sort=property': [third, first],
    'assignee=me': [first],
    'assignee=none': [third],
    'branch=x': [third],
    'kind=hang': [],
    'q=LOW+fail': [first],
    'q=%25': [],
    [`q=${third.id.slice(0, 8)}`]: [third],
    [`property=${infoOf('total').id}`]: [first],
  };
  for (const [query, failures] of Object.entries(expected)) {
    const listed = await project.get(`/failures?${query}`);
    expect(
      listed.failures.map(({ id }) => id),
      query,
    ).toEqual(failures.map(({ id }) => id));
  }
  expect((await project.get('/overview')).failures).toEqual({ open: 2, new: 2, fixed: 0, muted: 1 });
});

describe('triage', () => {
  test('keeps a history of who did what', async () => {
    const { project, first } = await withTwoFailures();
    let failure = first;
    const actions = [
      { type: 'assign', userId: project.person.user.id },
      { type: 'mute', reason: 'Upstream' },
      { type: 'reopen' },
      { type: 'reopen' },
      { type: 'assign', userId: null },
    ];
    for (const action of actions) {
      [failure] = (await project.triage(failure, action)).failures;
    }
    await project.post(`/failures/${first.id}/comments`, { text: 'Looking', key: 'k' });
    const { history } = await project.post(`/failures/${first.id}/comments`, { text: 'Looking', key: 'k' });
    expect(history.map(({ kind, actor, text }) => [kind, actor, text])).toEqual([
      ['found', null, null],
      ['assigned', 'administrator', 'administrator'],
      ['muted', 'administrator', 'Upstream'],
      ['reopened', 'administrator', null],
      ['unassigned', 'administrator', null],
      ['commented', 'administrator', 'Looking'],
    ]);
  });

  test('lets only one of two people change what both saw, and a refused bulk action changes nothing', async () => {
    const { project, first, second } = await withTwoFailures();
    const send = (failures, action) =>
      project.person.post(project.path('/triage'), { failures: failures.map(seen), action });
    const answers = await Promise.all(
      ['Mine', 'Yours'].map((reason) => send([second], { type: 'mute', reason })),
    );
    expect(answers.map(({ status }) => status).toSorted((a, b) => a - b)).toEqual([200, 409]);
    expect((await send([first, second], { type: 'mute', reason: 'All' })).status).toBe(409);
    expect((await send([first], { type: 'assign', userId: service.api.userId })).status).toBe(404);
    expect(
      (await send([first], { type: 'mute', reason: 'Late', until: '2001-01-01T00:00:00Z' })).status,
    ).toBe(400);
    expect((await project.failures())[0]).toEqual(first);
  });

  test('merges failures into one that is fixed only when all pass, and a split gives one back', async () => {
    const { project, first, second } = await withTwoFailures();
    await project.post(`/failures/${second.id}/merge`, {
      version: second.version,
      duplicates: [seen(first)],
    });
    await project.upload('c<b', suiteWith({ bugs: [low] }));
    const merged = await project.onlyFailure();
    expect(merged).toMatchObject({ id: second.id, merged: [first.id], status: 'open', firstBadCommit: 'a' });
    expect((await project.get(`/failures/${first.id}`)).id).toBe(second.id);
    expect((await project.get('/commits/b')).failures).toEqual({
      failing: 1,
      new: 0,
      fixed: 0,
      fixedOnBranch: 0,
    });

    const examples = merged.examples.filter(({ mergedFrom }) => mergedFrom === first.id).map(({ id }) => id);
    expect(
      (await project.post(`/failures/${second.id}/split`, { version: merged.version, examples })).id,
    ).toBe(first.id);
    await service.settle();
    expect(await project.failures()).toMatchObject([
      { id: first.id, status: 'open', firstBadCommit: 'a', counterexample: '[10]' },
      { id: second.id, status: 'fixed', firstBadCommit: 'b', fixedInCommit: 'c', counterexample: '[20]' },
    ]);
  });

  test('splits two bugs that share a signature, and each is fixed by itself', async () => {
    const project = await service.newProject();
    await project.upload('a', suiteWith({ bugs: [bug(10)] }));
    const findings = [{ property: infoOf('total'), finding: findingOf(bug(70)) }];
    await project.post('/findings', { findings });
    await service.settle();
    const { id, version, examples } = await project.onlyFailure();
    const split = (chosen) =>
      project.person.post(project.path(`/failures/${id}/split`), {
        version,
        examples: chosen.map((example) => example.id),
      });
    expect((await split(examples)).status).toBe(400);
    expect((await split(examples.slice(1))).body).toMatchObject({ counterexample: '[70]' });
    await project.upload('b<a', suiteWith({ bugs: [bug(60)] }));
    expect((await project.failures()).map(({ status }) => status)).toEqual(['fixed', 'open']);
  });
});

test("one project's ids mean nothing in another", async () => {
  const { project, first } = await withTwoFailures();
  const [{ id: campaign }] = (await project.get('/campaigns')).campaigns;
  const webhook = await project.post('/webhooks', { url: 'https://receiver.test/' });
  const other = await service.newProject();
  const attempts = [
    ...['', '/report', '/slices'].map((rest) => ['get', `/campaigns/${campaign}${rest}`]),
    ...['', '/coverage', '/source?path=src/cart.js', '/line?path=a&line=1'].map((rest) => [
      'get',
      `/commits/a${rest}`,
    ]),
    ['get', `/failures/${first.id}`],
    ['get', `/properties/${first.property.id}`],
    ['get', '/comparison?base=a&head=b'],
    ['get', `/webhooks/${webhook.id}/deliveries`],
    ['post', `/webhooks/${webhook.id}/ping`],
    ['delete', `/webhooks/${webhook.id}`],
    ['post', `/campaigns/${campaign}/control`, { action: 'cancel' }],
    ['post', '/triage', { failures: [seen(first)], action: { type: 'reopen' } }],
    ['post', `/failures/${first.id}/comments`, { text: 'Hello' }],
    ['post', `/failures/${first.id}/split`, { version: first.version, examples: ['x'] }],
    ['post', '/campaigns', await project.request('c<b', suiteWith())],
  ];
  for (const [method, path, body] of attempts) {
    expect((await other.person[method](other.path(path), body)).status, path).toBe(404);
  }
});

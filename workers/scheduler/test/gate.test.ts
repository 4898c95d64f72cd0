import { describe, expect, test } from 'vitest';
import { bug, ENVIRONMENT, FILE, findingOf, infoOf, suiteWith } from './scripted-suite.ts';
import { useService } from './service.ts';

const service = useService();
const only = (input, more = {}) => bug(input, { to: input, ...more });
const having = (...bugs) => suiteWith({ bugs });
const good = suiteWith();
const onRequest = (base) => ({ branch: 'pr', base: { sha: base, branch: 'main' } });
const failuresOf = (report) => report.properties.flatMap(({ failures }) => failures);
const blameOf = (report) =>
  failuresOf(report).map(({ counterexample, blame }) => `${counterexample} ${blame}`);

/** A project with a webhook. `events` gives what has been queued for it. */
async function watchedProject() {
  const project = await service.newProject();
  await service.sql`insert into webhooks (project_id, url, format, events, secret)
    values (${project.projectId}, 'http://127.0.0.1/', 'json', '{failure.new,failure.regressed,failure.fixed}', 'whsec_')`;
  const deliveries = () => service.sql`select event, failure from deliveries order by created_at`;
  const events = async () =>
    (await deliveries()).map(
      ({ event, failure }) =>
        `${event} ${failure.fixedInCommit ?? failure.regressedInCommit ?? failure.firstBadCommit}`,
    );
  return { ...project, deliveries, events };
}

describe('a second bug under the assertion of an open failure', () => {
  test.each([
    ['has code of its own', only(50, { cause: 1 }), only(7, { cause: 2 })],
    ['has none', only(50), only(70)],
    ['only widens the first', bug(50), bug(7)],
  ])('is new if it %s, and the base keeps its example', async (_, old, added) => {
    const project = await service.newProject();
    await project.upload('a', having(old));
    for (const commit of ['x<a', 'y<x']) {
      const report = await project.upload(commit, having(old, added), onRequest('a'));
      expect(blameOf(report)).toEqual(['[50] old', `[${added.from}] new`]);
    }
    expect(await project.failures()).toMatchObject([
      { counterexample: '[50]', firstBadCommit: 'a', onDefaultBranch: true, symptoms: [] },
      { counterexample: `[${added.from}]`, firstBadCommit: 'x', onDefaultBranch: false },
    ]);
  });

  test('is new where it is an example that the failure already had, and that the base had mended', async () => {
    const project = await service.newProject();
    await project.upload('a', having(bug(10)));
    await project.upload('b<a', having(bug(50)));
    expect(blameOf(await project.upload('x<b', having(bug(10)), onRequest('b')))).toEqual(['[10] new']);
  });
});

test('a flaky failure that was confirmed by luck does not shut the gate', async () => {
  const project = await service.newProject();
  await project.upload('a', good);
  const { id } = await project.start('x<a', suiteWith({ comment: 'edited' }), onRequest('a'));
  const slice = await service.untilSearch();
  await service.record(slice, [
    { type: 'failure', propertyId: infoOf('total').id, stage: 'final', finding: findingOf(only(10)) },
  ]);
  await service.run(slice);
  await service.settle();
  expect(failuresOf(await project.get(`/campaigns/${id}/report`))).toMatchObject([
    { reproducible: false, blame: 'unknown' },
  ]);
});

describe('after a fix', () => {
  test('a new bug under its assertion is a new failure, and its own return is a regression', async () => {
    const project = await watchedProject();
    await project.upload('a', having(only(10)));
    await project.upload('b<a', good);
    expect(blameOf(await project.upload('c<b', having(only(20))))).toEqual(['[20] new']);
    expect((await project.failures()).map(({ status }) => status)).toEqual(['fixed', 'open']);
    const report = await project.upload('d<c', having(only(10), only(20)));
    expect(blameOf(report)).toEqual(['[10] regression', '[20] old']);
    expect(await project.events()).toEqual([
      'failure.new a',
      'failure.fixed b',
      'failure.new c',
      'failure.regressed d',
    ]);
  });
});

describe('a base that does not load', () => {
  const broken = { [FILE]: 'SyntaxError' };

  test('passes the question to the nearest ancestor that does', async () => {
    const project = await service.newProject();
    await project.upload('a', having(only(10, { cause: 1, hidden: true })));
    await project.upload('b<a', broken);
    await project.upload('c<b', broken);
    const report = await project.upload(
      'x<c',
      having(only(10, { cause: 1 }), only(20, { cause: 2 })),
      onRequest('c'),
    );
    expect(blameOf(report)).toEqual(['[10] old', '[20] new']);
  });

  test('leaves the blame unknown if there is none, and the gate shut', async () => {
    const project = await service.newProject();
    await project.upload('a', broken);
    expect(failuresOf(await project.upload('x<a', having(only(10)), onRequest('a')))).toMatchObject([
      { blame: 'unknown', isNew: true, blameReason: expect.stringContaining('neither on the base') },
    ]);
  });
});

test.each([
  ['its title', 'total'],
  ['its example', 'sum'],
])('a failure follows a test that moves while its function is renamed, by %s', async (_, name) => {
  const project = await service.newProject();
  await project.upload('a', suiteWith({ bugs: [only(10, { message: 'too many' })], fingerprint: 'f' }));
  const { id, version } = await project.onlyFailure();
  await project.post(`/failures/${id}/comments`, { text: 'Mine.' });
  const moved = { bugs: [only(10, { message: 'too many', signature: 'renamed' })], fingerprint: 'g' };
  const suite = { 'moved.test.js': { [name]: moved, other: { bugs: [only(10, { signature: 'another' })] } } };
  const report = await project.upload('x<a', suite, onRequest('a'));
  expect(report.properties.find((property) => property.name === name).failures).toMatchObject([
    { id, version, blame: 'old' },
  ]);
  expect((await project.get(`/failures/${id}`)).history.map(({ kind }) => kind)).toEqual([
    'found',
    'commented',
  ]);
  expect(await project.failures()).toHaveLength(2);
  await project.upload('b<a', suiteWith({ bugs: [only(10, { message: 'too many' })], fingerprint: 'f' }));
  expect((await project.get(`/failures/${id}`)).property).toMatchObject({ file: FILE, name: 'total' });
});

test.each([
  ['a squash', 's<b', 's'],
  ['a merge', 's<b,x', 'x'],
])(
  'after %s, the first bad commit is in the default branch, and the team hears of it',
  async (_, landing, first) => {
    const project = await watchedProject();
    await project.upload('a', good);
    await project.upload('x<a', having(only(10)), onRequest('a'));
    await project.upload('b<a', good);
    await project.upload(landing, having(only(10)));
    expect((await project.onlyFailure()).episodes).toMatchObject([
      { firstBadCommit: first, origin: 'exact' },
    ]);
    for (const commit of ['x', 's']) {
      expect((await project.get(`/commits/${commit}`)).failures).toMatchObject({ new: 1 });
    }
    expect(await project.events()).toEqual(['failure.new x', `failure.new ${first}`]);
  },
);

describe('a failure of uncommitted changes', () => {
  const finding = findingOf(only(10), { strategy: 'ordinary-run' });
  const runOn = (project, sha) =>
    project.post('/findings', {
      commit: { sha, branch: 'main', dirty: true, ancestry: project.ancestryOf(sha) },
      findings: [{ property: infoOf('total'), finding }],
    });

  test("is its author's alone, and no commit is said to fix it", async () => {
    const project = await watchedProject();
    await project.upload('a', good);
    await runOn(project, 'a');
    const report = await project.upload('a', having(only(20, { signature: 'typo' })), {
      dirty: true,
      checkout: 'mine',
    });
    expect(failuresOf(report)).toMatchObject([{ blame: 'new', uncommitted: true, firstBadCommit: null }]);
    await project.upload('b<a', good);
    expect(await project.failures()).toEqual([]);
    expect((await project.get('/overview')).failures).toEqual({ open: 0, new: 0, fixed: 0, muted: 0 });
    expect(await project.get('/examples')).toMatchObject({
      failures: [],
      uncommitted: [{ checkouts: ['mine'] }],
    });
    expect((await project.get('/failures?uncommitted=mine')).failures).toMatchObject([
      { counterexample: '[20]' },
    ]);
    expect((await project.get('/failures?uncommitted=only')).total).toBe(2);

    await project.upload('c<b', good, { checkout: 'mine' });
    expect((await project.get('/failures?uncommitted=mine')).failures).toEqual([]);
    expect((await project.get('/commits/c')).failures.fixed).toBe(0);
    expect(await project.events()).toEqual([]);
  });

  test("is the team's once a worker sees it on a commit", async () => {
    const project = await watchedProject();
    await project.upload('a', good);
    await project.upload('b<a', having(only(10, { hidden: true })));
    await runOn(project, 'b');
    await service.settle();
    expect(await project.onlyFailure()).toMatchObject({ firstBadCommit: 'b', uncommitted: false });
    expect((await project.get('/overview')).failures.open).toBe(1);
    expect(await project.events()).toEqual(['failure.new b']);
  });
});

describe('a failure whose test is deleted', () => {
  const other = { 'other.test.js': { other: {} } };

  test('is muted with the reason and never fixed, and still shuts the gate on a request that brings it back', async () => {
    const project = await watchedProject();
    await project.upload('a', { ...having(only(10)), ...other });
    await project.upload('b<a', other);
    expect(await project.onlyFailure()).toMatchObject({
      status: 'muted',
      removedInCommit: 'b',
      fixedInCommit: null,
      mute: { reason: 'Its test was deleted or skipped in b.' },
    });
    expect((await project.get('/examples')).failures).toMatchObject([{ status: 'open' }]);
    const report = await project.upload('x<b', { ...having(only(10)), ...other }, onRequest('b'));
    expect(failuresOf(report)).toMatchObject([{ status: 'open', isNew: true }]);
    const failure = await project.onlyFailure();
    expect(failure).toMatchObject({ status: 'open', removedInCommit: null });
    expect(failure.history.map(({ kind }) => kind)).toEqual(['found', 'muted', 'reopened']);
    expect(await project.events()).toEqual(['failure.new a']);
  });

  test('shows on its commit, with the coverage that went with it', async () => {
    const project = await service.newProject();
    const blind = { 'other.test.js': { other: { unreached: true } } };
    await project.upload('a', { ...good, ...blind });
    await project.upload('b<a', blind);
    expect(await project.get('/commits/b')).toMatchObject({
      removedProperties: { total: 1, properties: [{ file: FILE, name: 'total' }] },
      previous: { coverage: { lines: 5, coveredLines: 4 } },
      coverage: { lines: 5, coveredLines: 0 },
    });
  });

  test('stays open where only a branch has deleted it, or the upload left its file out', async () => {
    const project = await service.newProject();
    await project.upload('a', { ...having(only(10)), ...other });
    await project.upload('x<a', other, onRequest('a'));
    await project.upload('b<a', { ...having(only(10)), ...other }, { files: ['other.test.js'] });
    expect((await project.onlyFailure()).status).toBe('open');
    expect((await project.get('/commits/b')).removedProperties.total).toBe(0);
  });
});

describe('a pass is no fix', () => {
  const paris = { ...ENVIRONMENT, timeZone: 'Europe/Paris' };

  test('in another time zone', async () => {
    const project = await service.newProject();
    await project.upload('a', good);
    await project.post('/findings', {
      commit: { sha: 'a', branch: 'main' },
      findings: [{ property: infoOf('total'), finding: findingOf(only(10), { environment: paris }) }],
    });
    await project.upload('b<a', suiteWith({ comment: 'edited' }));
    expect(await project.onlyFailure()).toMatchObject({
      status: 'open',
      doubt: {
        commit: 'b',
        reason: expect.stringMatching(/failed under .*Europe\/Paris.*passed under .*UTC/),
      },
    });
  });

  test.each([
    ['on the same files', {}, 'the code is the same'],
    ['once the failing commit passes too', { comment: 'edited' }, 'it now passes on a too'],
  ])('%s', async (_, edit, reason) => {
    const project = await service.newProject();
    // The script's `toJSON` keeps its files the same while what it does changes, as the calendar would.
    const script = { bugs: [only(10)], toJSON: () => 'total' };
    await project.upload('a', suiteWith(script));
    script.bugs = [];
    await project.upload('b<a', suiteWith('comment' in edit ? edit : script));
    expect(await project.onlyFailure()).toMatchObject({
      status: 'open',
      doubt: { reason: expect.stringContaining(reason) },
    });
  });
});

test('the symptoms of one cause are one group, which is listed and announced once', async () => {
  const project = await watchedProject();
  const symptoms = [only(10, { signature: 'first', cause: 1 }), only(20, { signature: 'second', cause: 1 })];
  const apart = only(30, { signature: 'third', cause: 2 });
  await project.upload('a', having(...symptoms, apart));
  const [first, second, third] = await project.failures();
  expect([first, second, third].map(({ group }) => group)).toEqual([first.id, first.id, third.id]);
  expect(await project.get('/failures?grouped=true&sort=oldest')).toMatchObject({
    total: 2,
    failures: [{ id: first.id, symptoms: [{ id: second.id, counterexample: '[20]' }] }, { id: third.id }],
  });
  await project.upload('b<a', having(symptoms[1], apart));
  expect((await project.get('/failures?grouped=true')).total).toBe(2);
  await project.upload('c<b', having(apart));
  const told = (await project.deliveries()).map(({ event, failure }) => [
    event,
    failure.id,
    failure.symptoms.length,
  ]);
  expect(told).toEqual([
    ['failure.new', first.id, 1],
    ['failure.new', third.id, 0],
    ['failure.fixed', second.id, 0],
  ]);
});

import { expect, test } from 'vitest';
import { bug, FILE, infoOf, SOURCE, suiteWith } from '../../../workers/scheduler/test/scripted-suite.ts';
import { useService } from '../../../workers/scheduler/test/service.ts';

const service = useService();
const reaching = (lines, branches = []) => ({ coverage: [{ path: SOURCE, lines, branches }] });

test('a project with no upload has empty answers', async () => {
  const project = await service.newProject();
  expect(await project.get('/overview')).toMatchObject({ defaultBranch: null, branches: [], commits: [] });
  expect(await project.get('/properties')).toEqual({ commit: null, properties: [], total: 0 });
  expect((await project.get('/examples')).failures).toEqual([]);
});

test('coverage is given in all, for each property, for each line and for the lines that changed', async () => {
  const project = await service.newProject();
  const changedLines = [{ path: SOURCE, lines: [3, 4, 19] }];
  await project.upload(
    'a',
    { [FILE]: { narrow: { report: reaching([1]) }, wide: { corpus: [7] } } },
    { changedLines },
  );
  const totals = {
    lines: 5,
    coveredLines: 4,
    baselineLines: 3,
    branches: 3,
    coveredBranches: 2,
    baselineBranches: 1,
  };
  expect(await project.get('/commits/a')).toMatchObject({
    coverage: totals,
    changedLines: { lines: 2, coveredLines: 1 },
  });
  expect(await project.get('/commits/a/coverage')).toEqual({
    totals,
    files: [{ ...totals, path: SOURCE, changedLines: 2, coveredChangedLines: 1 }],
  });
  const source = await project.get(`/commits/a/source?path=${SOURCE}`);
  expect(source).toMatchObject({ text: expect.stringMatching(/^line 1\n/), changedLines: [3, 4, 19] });
  expect(
    source.lines.map(({ line, state, searchOnly }) => `${line} ${state}${searchOnly ? ' by search' : ''}`),
  ).toEqual(['1 covered', '2 partial', '3 covered by search', '4 missed', '5 covered']);
  expect((await project.get('/commits/a/coverage?lines=true')).files[0].lineCoverage).toEqual(source.lines);
  expect((await project.get(`/commits/a/coverage?property=${infoOf('narrow').id}`)).totals.coveredLines).toBe(
    2,
  );
  expect((await project.get(`/commits/a/line?path=${SOURCE}&line=3`)).properties).toMatchObject([
    { name: 'wide', inBaseline: false, example: '[7]' },
  ]);
  expect(await project.get('/properties?q=WIDE')).toMatchObject({
    total: 1,
    properties: [
      { coveredLines: 3, baselineLines: 2, estimate: { assumes: expect.stringContaining('rate') } },
    ],
  });
  expect(await service.sql`select id from campaign_properties where reaches_change`).toEqual([
    { id: infoOf('wide').id },
  ]);
});

test('a commit and a comparison say what is new, still there and fixed', async () => {
  const project = await service.newProject();
  const [gone, stays, fresh] = ['gone', 'stays', 'fresh'].map((signature, at) =>
    bug(at * 10, { to: at * 10 + 5, signature }),
  );
  await project.upload('a', suiteWith({ bugs: [gone, stays] }));
  await project.upload('b<a', suiteWith({ bugs: [stays, fresh], report: reaching([1, 2, 3, 4]) }));
  const group = (name) => ({ total: 1, failures: [{ message: `${name} failed` }] });
  const changes = { new: group('fresh'), stillFailing: group('stays'), fixed: group('gone') };
  expect(await project.get('/commits/b')).toMatchObject({ changes, previous: { id: 'a' }, campaigns: [{}] });
  expect(await project.get('/comparison?base=a&head=b')).toMatchObject({
    changes,
    files: [{ path: SOURCE, base: { coveredLines: 4 }, head: { coveredLines: 5 } }],
  });
  expect((await project.get('/overview')).commits.map(({ id }) => id)).toEqual(['a', 'b']);
});

test('the default branch is learnt from uploads until a person chooses it, and decides what is a fix', async () => {
  const project = await service.newProject();
  await project.upload('a', suiteWith({ bugs: [bug(10)] }), { branch: 'first' });
  await project.upload('b<a', suiteWith({ bugs: [bug(10)] }), { branch: 'master' });
  await project.upload('c<b', suiteWith(), { branch: 'develop' });
  expect((await project.get('/settings')).defaultBranch).toBe('master');
  expect((await project.onlyFailure()).status).toBe('open');
  await project.patch('/settings', { defaultBranch: 'develop' });
  await project.upload('x<a', { 'other.test.js': { other: {} } }, { branch: 'main', defaultBranch: 'main' });
  expect(await project.onlyFailure()).toMatchObject({ status: 'fixed', fixedInCommit: 'c' });
});

test('the commit that fixes a failure on a branch says so, also after a merge and a regression', async () => {
  const project = await service.newProject();
  const bad = suiteWith({ bugs: [bug(10)] });
  await project.upload('a', bad);
  await project.upload('b<a', suiteWith(), { branch: 'mend' });
  await project.upload('c<b', suiteWith(), { branch: 'mend' });
  async function expectFixOnBranch(): Promise<void> {
    expect((await project.get('/commits?branch=mend')).commits).toMatchObject([
      { id: 'c', failures: { fixed: 0, fixedOnBranch: 0 } },
      { id: 'b', failures: { fixed: 0, fixedOnBranch: 1 } },
    ]);
    expect((await project.get('/commits/b')).fixedOnBranch).toMatchObject({
      total: 1,
      failures: [{ counterexample: '[10]' }],
    });
  }
  await expectFixOnBranch();
  await project.upload('m<a,c', suiteWith());
  await project.upload('r<m', bad);
  await expectFixOnBranch();
});

test('commits are found by the start of their hash, their message or their branch', async () => {
  const project = await service.newProject();
  await project.start('12ff', suiteWith());
  await project.start('ff34<12ff', suiteWith(), { branch: 'my_topic' });
  const find = async (q: string): Promise<string[]> =>
    (await project.get(`/commits?q=${encodeURIComponent(q)}`)).commits.map(({ id }) => id);
  expect(await find('12')).toEqual(['12ff']);
  expect(await find('ABOUT')).toEqual(['ff34', '12ff']);
  expect(await find('_')).toEqual(['ff34']);
  expect(await find('%')).toEqual([]);
});

test('a campaign counts merged failures as one, whether or not it met the one that they were merged into', async () => {
  const project = await service.newProject();
  const bugs = ['root', 'one', 'two', 'apart'].map((signature, at) =>
    bug(at * 10, { to: at * 10 + 5, signature }),
  );
  await project.upload('a', suiteWith({ bugs }));
  const { campaign } = await project.upload('b<a', suiteWith({ bugs: bugs.slice(1) }));
  const failures = await project.failures();
  const [root, ...duplicates] = ['root', 'one', 'two'].map((name) => {
    const { id, version } = failures.find(({ message }) => message === `${name} failed`);
    return { id, version };
  });
  const counts = async (): Promise<number[]> =>
    (await project.get('/campaigns')).campaigns.map(({ failureCount }) => failureCount);
  expect(await counts()).toEqual([3, 4]);
  await project.post(`/failures/${root.id}/merge`, { version: root.version, duplicates });
  expect(await counts()).toEqual([2, 2]);
  expect((await project.get(`/campaigns/${campaign.id}/report`)).properties).toMatchObject([
    { failureCount: 2, failures: [{ id: root.id }, { message: 'apart failed' }] },
  ]);
});

import { describe, expect, test } from 'vitest';
import { bug, FILE, findingOf, infoOf, suiteWith } from './scripted-suite.ts';
import { useService } from './service.ts';

const service = useService();
const good = suiteWith();
const bad = suiteWith({ bugs: [bug(10)] });
const unnoticed = suiteWith({ bugs: [bug(10, { hidden: true })] });
const kinds = ({ history }) => history.map(({ kind }) => kind);
const failuresOf = (report) => report.properties.flatMap(({ failures }) => failures);

test('one bug is one failure from its first commit, through a fix on a branch and a merge, to its return', async () => {
  const project = await service.newProject();
  await project.upload('a', good);
  await project.upload('b<a', bad);
  await project.upload('c<b', bad);
  await project.upload('d<c', good, { branch: 'mend' });
  expect(await project.onlyFailure()).toMatchObject({
    status: 'open',
    counterexample: '[10]',
    firstBadCommit: 'b',
    firstBadMessage: 'About b',
    fixedOnBranches: [{ branch: 'mend', commit: 'd' }],
  });

  await project.upload('m<c,d', good);
  expect(await project.onlyFailure()).toMatchObject({ status: 'fixed', fixedInCommit: 'm' });

  await project.upload('r<m', unnoticed);
  const failure = await project.onlyFailure();
  expect(failure).toMatchObject({
    status: 'open',
    firstBadCommit: 'b',
    fixedInCommit: null,
    regressedInCommit: 'r',
  });
  expect(failure.episodes).toEqual([
    { firstBadCommit: 'b', lastGoodCommit: 'a', origin: 'exact', fixedInCommit: 'm' },
    { firstBadCommit: 'r', lastGoodCommit: 'm', origin: 'exact', fixedInCommit: null },
  ]);
  expect(failure.verdicts.map(({ commit, verdict }) => `${commit.id} ${verdict}`).join()).toBe(
    'a passes,b fails,c fails,d passes,m passes,r fails',
  );
  expect(kinds(failure)).toEqual(['found', 'fixed', 'regressed']);
  const { commits } = await project.get('/commits?branch=main');
  expect(commits.map(({ id, previousCommit, failures }) => [id, previousCommit, failures])).toEqual([
    ['r', 'm', { failing: 1, new: 1, fixed: 0, fixedOnBranch: 0 }],
    ['m', 'c', { failing: 0, new: 0, fixed: 1, fixedOnBranch: 0 }],
    ['c', 'b', { failing: 1, new: 0, fixed: 0, fixedOnBranch: 0 }],
    ['b', 'a', { failing: 1, new: 1, fixed: 0, fixedOnBranch: 0 }],
    ['a', null, { failing: 0, new: 0, fixed: 0, fixedOnBranch: 0 }],
  ]);
});

describe('the first bad commit', () => {
  test('is found by bisection, in few replays', async () => {
    const project = await service.newProject();
    for (let at = 0; at < 16; at++) {
      await project.start(at === 0 ? 'c0' : `c${at}<c${at - 1}`, at < 5 ? good : unnoticed);
    }
    const report = await project.upload('c16<c15', bad);
    expect(failuresOf(report)).toMatchObject([{ firstBadCommit: 'c5', isNew: false }]);
    expect((await project.onlyFailure()).episodes).toMatchObject([{ origin: 'exact', lastGoodCommit: 'c4' }]);
    expect(service.jobs.filter(({ mode }) => mode === 'replay').length).toBeLessThanOrEqual(6);
  });

  test.each([
    ['property-added', { [FILE]: { other: {}, another: {} } }, 'a'],
    ['property-added', { 'other.test.js': { other: {} } }, 'a'],
    ['range', suiteWith({ stale: true }), null],
    ['range', { [FILE]: 'SyntaxError' }, null],
  ])('is "%s" after %j', async (origin, before, lastGoodCommit) => {
    const project = await service.newProject();
    await project.upload('a', before);
    await project.upload('b<a', bad);
    expect((await project.onlyFailure()).episodes).toMatchObject([
      { firstBadCommit: 'b', origin, lastGoodCommit },
    ]);
  });

  test('is a range until the commits in it are uploaded, in whatever order', async () => {
    const project = await service.newProject();
    ['a', 'b<a', 'c<b', 'd<c'].forEach(project.commit);
    await project.upload('d', bad);
    expect((await project.onlyFailure()).episodes).toMatchObject([
      { firstBadCommit: 'd', origin: 'first-upload' },
    ]);
    await project.upload('a', good);
    expect(await project.onlyFailure()).toMatchObject({
      status: 'open',
      episodes: [{ firstBadCommit: 'd', lastGoodCommit: 'a', origin: 'range' }],
    });
    await project.upload('b', unnoticed);
    expect((await project.onlyFailure()).episodes).toMatchObject([{ firstBadCommit: 'b', origin: 'exact' }]);
  });

  test.each([1, 0])('is found from shallow clones of depth %i that leave gaps', async (depth) => {
    const project = await service.newProject();
    ['a', 'b<a', 'c<b', 'd<c', 'e<d', 'f<e', 'g<f'].forEach(project.commit);
    await project.upload('a', good, { depth });
    await project.upload('c', unnoticed, { depth });
    await project.upload('e', bad, { depth });
    await project.upload('g', good, { depth });
    expect((await project.onlyFailure()).episodes).toEqual([
      { firstBadCommit: 'c', lastGoodCommit: 'a', origin: 'range', fixedInCommit: 'g' },
    ]);
  });
});

describe('a fix', () => {
  test.each([
    ['a stale example', suiteWith({ stale: true }), 'stale'],
    ['a file that does not load', { [FILE]: 'SyntaxError' }, 'untried'],
  ])('is never %s', async (_, after, verdict) => {
    const project = await service.newProject();
    await project.upload('a', bad);
    await project.upload('b<a', after);
    expect(await project.onlyFailure()).toMatchObject({ status: 'open', verdicts: [{}, { verdict }] });
  });

  test('is never a tree with uncommitted changes, which does not break its commit either', async () => {
    const project = await service.newProject();
    await project.upload('a', good);
    await project.upload('a', bad, { dirty: true });
    expect((await project.get('/commits/a')).failures.failing).toBe(0);
    await project.upload('b<a', bad);
    await project.upload('b', good, { dirty: true });
    expect((await project.onlyFailure()).status).toBe('open');
  });

  test('can come by a force push', async () => {
    const project = await service.newProject();
    await project.upload('a', good);
    await project.upload('b<a', bad);
    await project.upload('c<a', good);
    expect(await project.onlyFailure()).toMatchObject({ status: 'fixed', fixedInCommit: 'c' });
  });

  test('is noticed when the bug is found after it was fixed', async () => {
    const project = await service.newProject();
    ['a', 'b<a', 'c<b'].forEach(project.commit);
    await project.upload('b', good);
    await project.upload('c', good);
    await project.upload('a', bad);
    expect(await project.onlyFailure()).toMatchObject({ status: 'fixed', fixedInCommit: 'b' });
  });

  test('is not undone by a branch that forked before it', async () => {
    const project = await service.newProject();
    await project.upload('a', bad);
    await project.upload('b<a', good);
    const report = await project.upload('old<a', bad, { branch: 'old' });
    expect(failuresOf(report)).toMatchObject([{ status: 'fixed', isNew: false }]);
  });

  test('of a bug that only a branch had waits for that branch, even with a squash merge', async () => {
    const project = await service.newProject();
    await project.upload('a', good);
    await project.upload('x<a', bad, { branch: 'feature' });
    await project.upload('b<a', good);
    expect((await project.onlyFailure()).status).toBe('open');
    await project.upload('y<x', good, { branch: 'feature' });
    await project.upload('c<b', good);
    expect(await project.onlyFailure()).toMatchObject({ status: 'fixed', fixedInCommit: 'c' });
  });

  test('that handles only the stored example is no fix, and the example that still fails is shown', async () => {
    const project = await service.newProject();
    await project.upload('a', bad);
    await project.upload('b<a', suiteWith({ bugs: [bug(50)] }));
    const failure = await project.onlyFailure();
    expect(failure).toMatchObject({
      status: 'open',
      counterexample: '[50]',
      episodes: [{ fixedInCommit: null }],
    });
    expect(failure.examples.map(({ example }) => example.printed)).toEqual(['[50]', '[10]']);
    expect(kinds(failure)).toEqual(['found']);
  });

  test('stands when the bug comes back with another example', async () => {
    const project = await service.newProject();
    await project.upload('a', bad);
    await project.upload('b<a', good);
    await project.upload('c<b', suiteWith({ bugs: [bug(50, { hidden: true })] }));
    await project.upload('d<c', suiteWith({ bugs: [bug(50)] }));
    expect((await project.onlyFailure()).episodes).toMatchObject([
      { firstBadCommit: 'a', fixedInCommit: 'b' },
      { firstBadCommit: 'c', fixedInCommit: null },
    ]);
  });

  test('stands when the example of a later regression is stale on it', async () => {
    const project = await service.newProject();
    await project.upload('a', bad);
    await project.upload('b<a', suiteWith({ stale: [50] }));
    const report = await project.upload('c<b', suiteWith({ bugs: [bug(50)] }));
    expect(failuresOf(report)).toMatchObject([{ isNew: true, regressedInCommit: 'c' }]);
  });

  test('of a flaky failure takes three commits, and its rate is shown', async () => {
    const project = await service.newProject();
    await project.upload('a', suiteWith({ bugs: [bug(10, { flaky: true })] }));
    expect(await project.onlyFailure()).toMatchObject({
      reproducible: false,
      reproduction: { attempts: 20, failedAttempts: 5 },
    });
    await project.upload('b<a', good);
    await project.upload('c<b', good);
    expect((await project.onlyFailure()).status).toBe('open');
    await project.upload('d<c', good);
    expect(await project.onlyFailure()).toMatchObject({ status: 'fixed', fixedInCommit: 'b' });
  });

  test('can be overruled, until a later commit passes', async () => {
    const project = await service.newProject();
    await project.upload('a', bad);
    await project.upload('b<a', good);
    await project.triage(await project.onlyFailure(), { type: 'reopen' });
    await service.settle();
    expect((await project.onlyFailure()).status).toBe('open');
    await project.upload('c<b', good);
    const failure = await project.onlyFailure();
    expect(failure).toMatchObject({ status: 'fixed', fixedInCommit: 'c' });
    expect(kinds(failure)).toEqual(['found', 'fixed', 'reopened', 'fixed']);
  });
});

describe('what a pull request is blamed for', () => {
  const old = bug(10, { to: 20, signature: 'old' });
  const blame = (report) => failuresOf(report).map(({ message, isNew }) => [message, isNew]);

  test.each([false, true])('is what its base does not have, even undiscovered (dirty: %s)', async (dirty) => {
    const project = await service.newProject();
    await project.upload('a', suiteWith({ bugs: [{ ...old, hidden: true }] }));
    const suite = suiteWith({ bugs: [old, bug(30, { signature: 'fresh' })] });
    for (const commit of ['x<a', 'y<x']) {
      const report = await project.upload(commit, suite, {
        branch: 'pr',
        dirty,
        base: { sha: 'a', branch: 'main' },
      });
      expect(report.base.id).toBe('a');
      expect(blame(report)).toEqual([
        ['old failed', false],
        ['fresh failed', true],
      ]);
    }
  });

  test('is everything, where no base was uploaded', async () => {
    const project = await service.newProject();
    const report = await project.upload('x<a', bad, { branch: 'pr', base: { sha: 'a', branch: 'main' } });
    expect(report.base).toBeNull();
    expect(blame(report)).toEqual([['too-large failed', true]]);
    expect((await project.get('/settings')).defaultBranch).toBe('main');
  });

  test('includes a new bug that hides an old one', async () => {
    const project = await service.newProject();
    await project.upload('a', suiteWith({ bugs: [old] }));
    const suite = suiteWith({ bugs: [bug(0, { signature: 'everything' })] });
    expect(blame(await project.upload('x<a', suite, { branch: 'pr' }))).toEqual([
      ['everything failed', true],
    ]);
    expect((await project.failures()).map(({ status }) => status)).toEqual(['open', 'open']);
  });

  test('is not an old bug whose signature an edit changed', async () => {
    const project = await service.newProject();
    await project.upload('a', suiteWith({ bugs: [old] }));
    const suite = suiteWith({ bugs: [{ ...old, signature: 'moved', message: 'old failed' }] });
    expect(blame(await project.upload('x<a', suite, { branch: 'pr' }))).toEqual([['old failed', false]]);
    await project.onlyFailure();
  });
});

describe('a finding of an ordinary test run', () => {
  const report = (project, from, commit?) =>
    project.post('/findings', {
      commit,
      findings: [{ property: infoOf('total'), finding: findingOf(bug(from)) }],
    });

  test('is the same failure as the search found, and a smaller example replaces a larger', async () => {
    const project = await service.newProject();
    await report(project, 40);
    await report(project, 40);
    await project.upload('a', unnoticed);
    await report(project, 12);
    await report(project, 90);
    await service.settle();
    const failure = await project.onlyFailure();
    expect(failure).toMatchObject({ counterexample: '[12]', firstBadCommit: 'a' });
    expect(kinds(failure)).toEqual(['found']);
  });

  test.each([
    [true, unnoticed],
    [false, good],
    [false, suiteWith({ bugs: [bug(10, { hidden: true, flaky: true })] })],
  ])('is replayed by teammates at once, and after a worker has tried it: %s', async (expected, suite) => {
    const project = await service.newProject();
    const finding = findingOf(bug(40), { reproducible: false, strategy: 'ordinary-run' });
    await project.post('/findings', {
      commit: { sha: 'a' },
      findings: [{ property: infoOf('total'), finding }],
    });
    expect((await project.get('/examples')).failures).toMatchObject([{ reproducible: true }]);
    await project.upload('a', suite);
    expect((await project.get('/examples')).failures).toMatchObject([{ reproducible: expected }]);
  });

  test('shows in a campaign that is running, once it has failed on that commit', async () => {
    const project = await service.newProject();
    const { id } = await project.start('a', unnoticed, { seconds: 20 });
    const slice = await service.untilSearch();
    await report(project, 40);
    await service.run(slice);
    await service.settle();
    expect(failuresOf(await project.get(`/campaigns/${id}/report`))).toMatchObject([
      { counterexample: '[40]' },
    ]);
  });

  test('reopens a fixed failure only from a commit that has the fix', async () => {
    const project = await service.newProject();
    await project.upload('a', bad);
    await project.upload('b<a', good);
    const checkout = (sha, dirty = false) => ({
      sha,
      branch: 'main',
      dirty,
      ancestry: project.ancestryOf(sha),
    });
    await report(project, 10);
    await report(project, 10, checkout('a'));
    await report(project, 10, checkout('b', true));
    await service.settle();
    expect((await project.onlyFailure()).status).toBe('fixed');
    await report(project, 10, checkout(project.commit('x<b')));
    await service.settle();
    expect((await project.onlyFailure()).status).toBe('open');
    expect((await project.get('/examples')).failures).toMatchObject([{ openOnDefaultBranch: false }]);
    await project.upload('c<x', good);
    expect((await project.onlyFailure()).status).toBe('fixed');
  });
});

describe('a renamed property', () => {
  const script = { bugs: [bug(10, { hidden: true })], fingerprint: 'f' };

  test.each([FILE, 'moved.test.js'])('keeps its failure and its corpus, in %s', async (file) => {
    const project = await service.newProject();
    await project.upload('a', suiteWith({ bugs: [bug(10)], corpus: [3], fingerprint: 'f' }));
    const report = await project.upload('b<a', { [file]: { sum: script } });
    expect(failuresOf(report)).toMatchObject([{ isNew: false, property: { name: 'sum', file } }]);
    expect(service.jobs.at(-1).assignments[0].corpus).toHaveLength(1);
    const { failures } = await project.get('/examples');
    expect(failures.map(({ property }) => property.name).toSorted()).toEqual(['sum', 'total']);
    expect((await project.get(`/properties/${infoOf('total').id}`)).otherNames).toMatchObject([
      { name: 'total' },
    ]);
    await project.upload('c<b', { [file]: { sum: { fingerprint: 'f' } } });
    expect((await project.onlyFailure()).status).toBe('fixed');
  });

  test.each([
    ['a copy', { total: script, sum: script }, ['total']],
    ['one of two alike', { sum: script, add: script }, []],
  ])('is not %s', async (_, properties, failing) => {
    const project = await service.newProject();
    await project.upload('a', suiteWith({ bugs: [bug(10)], fingerprint: 'f' }));
    const report = await project.upload('b<a', { [FILE]: properties });
    expect(report.properties.filter(({ failures }) => failures.length > 0).map(({ name }) => name)).toEqual(
      failing,
    );
  });
});

import { reclaimLostSlices } from '@longcheck/store/slices/finish';
import { renewSlice } from '@longcheck/store/slices/lease';
import { describe, expect, test } from 'vitest';
import { bug, exampleOf, FILE, findingOf, infoOf, reportOf, suiteWith } from './scripted-suite.ts';
import { useService } from './service.ts';
import { exampleId } from '@longcheck/protocol/ids';

const service = useService();
const good = suiteWith();
const bad = suiteWith({ bugs: [bug(10)] });
const renew = (slice) => renewSlice(service.api.database, slice);
const secondsOf = ({ job }) => job.assignments.reduce((sum, { seconds }) => sum + seconds, 0);

describe('a campaign', () => {
  test('lists, replays, then searches for its time with recorded seeds and a shared corpus', async () => {
    const project = await service.newProject();
    await project.upload('a', suiteWith({ bugs: [bug(10)], corpus: [1] }));
    service.jobs = [];
    const { campaign } = await project.upload('b<a', suiteWith({ bugs: [bug(10)], corpus: [2] }), {
      seconds: 50,
    });
    expect(service.jobs.map(({ mode }) => mode)).toEqual([
      'list',
      'replay',
      'search',
      'search',
      'search',
      'search',
    ]);
    expect(campaign).toMatchObject({ state: 'finished', searchedSeconds: 50, runs: 4000, failureCount: 1 });
    const searches = service.jobs.slice(2);
    expect(searches.slice(0, 2).map(({ assignments }) => assignments)).toMatchObject([
      [{ first: true, earlierRuns: 0, corpus: [exampleOf(1)], known: [{ example: exampleOf(10) }] }],
      [{ first: false, earlierRuns: 1000, corpus: expect.arrayContaining([exampleOf(1), exampleOf(2)]) }],
    ]);
    const { slices } = await project.get(`/campaigns/${campaign.id}/slices`);
    const recorded = slices.filter(({ purpose }) => purpose === 'search').map(({ seed }) => seed);
    expect(recorded.toReversed()).toEqual(searches.map(({ seed }) => seed));
    expect(new Set(recorded).size).toBe(4);
  });

  test('is started once, however often its request is sent', async () => {
    const project = await service.newProject();
    const request = await project.request('a', good);
    const started = await Promise.all([1, 2, 3].map(() => project.post('/campaigns', request)));
    expect(new Set(started.map(({ id }) => id)).size).toBe(1);
    const unknown = await project.token.post(project.path('/campaigns'), { ...request, snapshot: 'none' });
    expect(unknown).toMatchObject({
      status: 404,
      body: { error: { message: expect.stringContaining('Upload it') } },
    });
    expect((await project.get('/campaigns')).total).toBe(1);
  });

  test('shows a failure and its progress while the slice still runs', async () => {
    const project = await service.newProject();
    const { id } = await project.start('a', bad);
    const slice = await service.untilSearch();
    const progress = { runs: 70, seconds: 1.5, branches: 1, discoveries: 0 };
    await service.record(slice, [
      { type: 'progress', propertyId: infoOf('total').id, progress },
      service.eventsOf(slice).find(({ stage }) => stage === 'seen'),
    ]);
    expect(await project.get(`/campaigns/${id}/report`)).toMatchObject({
      campaign: { runs: 70, searchedSeconds: 1.5, failureCount: 1, slices: { running: 1 } },
      properties: [{ runs: 70, failures: [{ shrinking: true, counterexample: '[999]' }] }],
    });
    await service.run(slice);
    expect(await project.onlyFailure()).toMatchObject({
      shrinking: false,
      reproducible: true,
      examples: [{ seed: slice.job.seed }],
    });
  });

  test('goes on past a file that does not load, and fails only if it can search nothing', async () => {
    const project = await service.newProject();
    const broken = { 'broken.test.js': 'SyntaxError' };
    expect(await project.upload('a', { ...good, ...broken })).toMatchObject({
      campaign: { state: 'finished' },
      problems: [{ kind: 'load-error', file: 'broken.test.js', output: 'SyntaxError\n    at load' }],
    });
    expect((await project.upload('b<a', broken)).campaign).toMatchObject({
      state: 'failed',
      reason: expect.stringContaining('could not be run'),
    });
    expect((await project.upload('c<b', { [FILE]: {} })).campaign.reason).toContain('call fc.assert');
  });

  test('gives no more time to a domain that is used up, and ends when all are', async () => {
    const project = await service.newProject();
    const small = { report: { stoppedBy: 'exhausted', seconds: 0.01 } };
    const { properties } = await project.upload('a', { [FILE]: { large: {}, small } }, { seconds: 20 });
    expect(properties).toMatchObject([
      { seconds: expect.closeTo(19.99) },
      { state: 'exhausted', seconds: 0.01 },
    ]);
    const { campaign } = await project.upload('b<a', { [FILE]: { small } }, { seconds: null });
    expect(campaign).toMatchObject({ state: 'finished', reason: 'Every input of every property was tried.' });
  });

  test('can be paused, resumed, extended and cancelled', async () => {
    const project = await service.newProject();
    const { id } = await project.start('a', good);
    const control = (action, more = {}) => project.post(`/campaigns/${id}/control`, { action, ...more });
    const slice = await service.untilSearch();
    expect((await control('pause')).state).toBe('paused');
    expect(await renew(slice)).toBe(false);
    expect(await service.claim()).toBeUndefined();
    await control('resume');
    await service.settle();
    expect(await project.get(`/campaigns/${id}`)).toMatchObject({ state: 'finished', searchedSeconds: 4 });
    expect(await control('extend', { seconds: 6 })).toMatchObject({ state: 'searching', budgetSeconds: 10 });
    await service.settle();
    expect(await control('extend', { seconds: null })).toMatchObject({
      searchedSeconds: 10,
      budgetSeconds: null,
    });
    await service.untilSearch();
    expect(await control('cancel')).toMatchObject({ state: 'cancelled', slices: { running: 0 } });
    const refused = await project.person.post(project.path(`/campaigns/${id}/control`), { action: 'resume' });
    expect(refused.status).toBe(409);
  });

  test('is replaced only by a newer commit of its branch', async () => {
    const project = await service.newProject();
    project.commit('a');
    const { id } = await project.start('b<a', good, { seconds: null });
    await project.start('a', good);
    await project.start('x<b', good, { branch: 'other' });
    await project.start('b', bad, { dirty: true });
    expect((await project.get(`/campaigns/${id}`)).state).toBe('listing');
    const newer = await project.start('c<b', good);
    expect(await project.get(`/campaigns/${id}`)).toMatchObject({ state: 'replaced', replacedBy: newer.id });
    const { campaigns } = await project.get('/campaigns?state=active');
    expect(campaigns.map(({ commit }) => commit.id)).toEqual(['c', 'x']);
  });

  test('prunes the corpus, but a branch cannot prune what the default branch added', async () => {
    const project = await service.newProject();
    const pruning = suiteWith({ report: { redundant: [exampleId(exampleOf(1))] } });
    const corpusSize = async () => (await project.get(`/properties/${infoOf('total').id}`)).corpusSize;
    await project.upload('a', suiteWith({ corpus: [1, 2] }));
    await project.upload('x<a', pruning, { branch: 'other' });
    expect(await corpusSize()).toBe(2);
    await project.upload('b<a', pruning);
    expect(await corpusSize()).toBe(1);
  });
});

describe('workers', () => {
  test('are shared equally between projects, however many campaigns each has, within their limits', async () => {
    const projects = [await service.newProject(), await service.newProject(), await service.newProject()];
    await projects[2].patch('/settings', { maxWorkers: 1, maxCampaignSeconds: 600 });
    for (const project of projects) {
      await project.start('a', good, { seconds: null });
    }
    await projects[0].start('x<a', good, { seconds: null, branch: 'x' });
    service.capacity = 7;
    const running = [];
    for (let round = 0; round < 25; round++) {
      for (let slice; (slice = await service.claim());) {
        running.push(slice);
        if (running.length === 7) break;
      }
      await service.run(running.shift());
    }
    running.push(await service.claim());
    const counts = projects.map(
      ({ projectId }) => running.filter((slice) => slice.projectId === projectId).length,
    );
    expect(counts).toEqual([3, 3, 1]);
    expect((await projects[2].get('/campaigns')).campaigns).toMatchObject([{ budgetSeconds: 600 }]);
    expect(await projects[2].get('/workers')).toMatchObject({
      workers: [{ capacity: 7, running: 7 }],
      slices: [{ state: 'running' }],
    });
  });

  test('leave a long search for a new upload', async () => {
    const project = await service.newProject();
    await project.start('a', good, { seconds: null });
    const long = await service.settle((slice) => slice.job.mode === 'search' && secondsOf(slice) > 20);
    await project.start('x<a', good, { branch: 'x' });
    await service.sql`update slices set started_at = now() - interval '6 seconds' where id = ${long.id}`;
    expect((await service.claim()).job.mode).toBe('list');
    expect(await renew(long)).toBe(false);
  });
});

describe('faults', () => {
  test('recording a slice twice changes nothing', async () => {
    const project = await service.newProject();
    const { id } = await project.start('a', suiteWith({ bugs: [bug(10)], corpus: [1] }));
    const slice = await service.untilSearch();
    await service.record(slice, service.eventsOf(slice));
    await service.run(slice);
    await service.run(slice);
    await service.settle();
    expect(await project.get(`/campaigns/${id}`)).toMatchObject({
      state: 'finished',
      runs: 1000,
      searchedSeconds: 4,
    });
    expect(await project.onlyFailure()).toMatchObject({ examples: [{}], history: [{ kind: 'found' }] });
  });

  test('a wiped queue is filled again, and two schedulers spend the budget once', async () => {
    const project = await service.newProject();
    const { id } = await project.start('a', good, { seconds: 100 });
    await service.schedule();
    service.offered = [];
    await service.sql`update slices set offered_at = now() - interval '1 minute'`;
    service.capacity = 3;
    const other = service.newScheduler();
    while ((await project.get(`/campaigns/${id}`)).endedAt === null) {
      await Promise.all([service.schedule(), other()]);
      await service.settle(() => service.offered.length === 0).then((last) => last && service.run(last));
    }
    expect(await project.get(`/campaigns/${id}`)).toMatchObject({ searchedSeconds: expect.closeTo(100) });
    expect(service.jobs.filter(({ mode }) => mode === 'list')).toHaveLength(1);
  });

  test('a lost slice runs again with its seed; its old worker can add a failure but no report', async () => {
    const project = await service.newProject();
    const { id } = await project.start('a', good);
    const lost = await service.untilSearch();
    await service.sql`update slices set lease_ends_at = now() where id = ${lost.id}`;
    await reclaimLostSlices(service.api.database);
    const again = await service.claim();
    expect(again).toMatchObject({ id: lost.id, attempt: 2, job: { seed: lost.job.seed } });
    const propertyId = infoOf('total').id;
    await service.record(lost, [
      { type: 'failure', stage: 'final', propertyId, finding: findingOf(bug(10)) },
      { type: 'report', propertyId, report: reportOf(1, { runs: 5 }) },
    ]);
    await service.finish(lost);
    expect([await renew(lost), await renew(again)]).toEqual([false, true]);
    await service.run(again);
    expect(await project.get(`/campaigns/${id}`)).toMatchObject({ runs: 1000, failureCount: 1 });
  });

  test('a failure whose slice was cut off is confirmed, and handed to the next search to shrink', async () => {
    const project = await service.newProject();
    const { id } = await project.start('a', bad);
    const slice = await service.untilSearch();
    await service.record(
      slice,
      service.eventsOf(slice).filter(({ stage }) => stage === 'seen'),
    );
    await project.post(`/campaigns/${id}/control`, { action: 'pause' });
    await service.settle();
    expect(await project.onlyFailure()).toMatchObject({
      counterexample: '[999]',
      reproducible: true,
      shrinking: false,
    });
    await project.post(`/campaigns/${id}/control`, { action: 'resume' });
    expect((await service.untilSearch()).job.assignments).toMatchObject([
      { known: [], corpus: [exampleOf(999)] },
    ]);
  });

  test('a slice that always dies is set aside with the reason, and the other files get its time', async () => {
    const project = await service.newProject();
    const { id } = await project.start('a', { ...good, 'fatal.test.js': { fatal: {} } }, { seconds: 20 });
    const isFatal = ({ job }) => job.mode === 'search' && job.file === 'fatal.test.js';
    await service.finish(await service.settle(isFatal), { type: 'released' });
    for (let slice; (slice = await service.settle(isFatal));) {
      await service.finish(slice, { type: 'died', reason: 'Killed by SIGSEGV.' });
    }
    expect(await project.get(`/campaigns/${id}/report`)).toMatchObject({
      campaign: { state: 'finished', searchedSeconds: 20 },
      properties: [{ state: 'active' }, { state: 'set-aside' }],
      problems: [
        { kind: 'set-aside', name: 'fatal', message: 'Set aside after 4 attempts. Killed by SIGSEGV.' },
      ],
    });
  });

  test('a property that its test never reaches again is set aside', async () => {
    const project = await service.newProject();
    expect(await project.upload('a', suiteWith({ unreached: true }), { seconds: null })).toMatchObject({
      campaign: { state: 'failed' },
      problems: [{ message: expect.stringContaining('did not reach this property') }],
    });
  });

  test('what a suite reports counts only for its own project and its own file', async () => {
    const [own, other] = [await service.newProject(), await service.newProject()];
    await other.upload('a', { 'secret.test.js': { secret: {} } });
    await own.start('a', good);
    const slice = await service.untilSearch();
    const failure = (propertyId) => ({
      type: 'failure',
      stage: 'final',
      propertyId,
      finding: findingOf(bug(1)),
    });
    await service.record(slice, [failure(infoOf('secret', 'secret.test.js').id)]);
    await service.record({ ...slice, projectId: other.projectId }, [failure(infoOf('total').id)]);
    expect([await own.failures(), await other.failures()]).toEqual([[], []]);
  });

  test('figures that no suite could have measured do not stop the campaign', async () => {
    const project = await service.newProject();
    const huge = 2 ** 31 - 1;
    const coverage = [{ path: 'src/cart.js', lines: [1, huge], branches: [huge] }];
    const report = {
      runs: 1e11,
      passed: 1e11,
      discoveries: huge,
      seconds: 1e308,
      coverage,
      baseline: coverage,
    };
    const { campaign } = await project.upload('a', { [FILE]: { one: { report }, two: { report } } });
    expect(campaign.state).toBe('finished');
    await project.get(`/properties/${infoOf('one').id}`);
  });
});

test('many workers that report at once lose nothing and never deadlock', async () => {
  const project = await service.newProject();
  service.capacity = 8;
  const paths = Array.from({ length: 40 }, (_, at) => `src/${at}.js`);
  // Each property reaches a line of its own in every file, and half of them list the files backwards.
  const suite = Object.fromEntries(
    Array.from({ length: 8 }, (_, at) => {
      const coverage = paths.map((path) => ({ path, lines: [at + 1], branches: [] }));
      const report = { coverage: at % 2 === 0 ? coverage : coverage.toReversed(), baseline: [] };
      return [`${at}.test.js`, { holds: { report, corpus: [at] } }];
    }),
  );
  const { id } = await project.start('a', suite, { seconds: 400 });
  const claimed = [await service.untilSearch()];
  while (claimed.length < 8) {
    claimed.push(await service.claim());
  }
  expect(new Set(claimed.map(({ job }) => job.file)).size).toBe(8);
  expect(new Set(claimed.map(({ job }) => job.seed)).size).toBe(8);
  await Promise.all(claimed.map((slice) => service.run(slice)));
  const { campaign, properties } = await project.get(`/campaigns/${id}/report`);
  expect(properties.filter(({ runs }) => runs > 0)).toHaveLength(8);
  expect(campaign.runs).toBe(properties.reduce((sum, { runs }) => sum + runs, 0));
  expect(
    await service.sql`select distinct covered_lines from file_coverage where path = any(${paths})`,
  ).toEqual([{ coveredLines: [1, 2, 3, 4, 5, 6, 7, 8] }]);
});

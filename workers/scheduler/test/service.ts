// The real API, store and scheduler, stepped by the test, with scripted suites for workers.
import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { sliceEventSchema } from '@longcheck/protocol/slice';
import { claimSlice } from '@longcheck/store/slices/claim';
import { finishSlice } from '@longcheck/store/slices/finish';
import { recordSliceEvents } from '@longcheck/store/slices/record';
import { all } from '@longcheck/store/statement';
import { reportWorker } from '@longcheck/store/workers/presence';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { createTestApi } from '../../../apps/api/test/api.ts';
import { seedProject } from '../../../packages/store/test/database.ts';
import { Histories } from '../src/life/histories.ts';
import { schedule } from '../src/scheduler.ts';
import { play, SOURCE } from './scripted-suite.ts';

const SOURCE_TEXT = Array.from({ length: 20 }, (_, at) => `line ${at + 1}`).join('\n');

export function useService({ keepsProjects = false } = {}) {
  const suites = new Map();
  const service = {
    api: undefined,
    offered: [],
    capacity: 1,
    /** Every job that was run, in order. */
    jobs: [],
    sql: (text, ...values) => all(service.api.database)(text, ...values),

    newScheduler() {
      const fail = ({ err }) => {
        throw err;
      };
      const context = {
        database: service.api.database,
        publicUrl: service.api.services.publicUrl,
        queue: { offer: async (ids) => void service.offered.push(...ids) },
        log: { info() {}, warn: fail, error: fail },
        histories: new Histories(),
      };
      return async () => {
        const presence = { id: 'w', name: 'w', capacity: service.capacity, sandboxed: true };
        await reportWorker(context.database, presence);
        await schedule(context);
      };
    },
    schedule: undefined,

    /** The next slice that is offered, claimed. */
    async claim() {
      for (let round = 0; round < 4; round++) {
        while (service.offered.length > 0) {
          const slice = await claimSlice(service.api.database, service.offered.shift(), 'w');
          if (slice !== undefined) {
            return slice;
          }
        }
        await service.schedule();
      }
      return undefined;
    },
    eventsOf: (slice) =>
      [...play(suites.get(slice.snapshotId), slice.job)].map((event) => sliceEventSchema.parse(event)),
    record: (slice, events) => recordSliceEvents(service.api.database, slice, events),
    finish: (slice, end = { type: 'done' }) => finishSlice(service.api.database, slice, end),
    async run(slice) {
      service.jobs.push({ ...slice.job, projectId: slice.projectId, snapshotId: slice.snapshotId });
      await service.record(slice, service.eventsOf(slice));
      await service.finish(slice);
    },
    /** Runs slices until there are none, or until one matches `stop`, which is returned claimed. */
    async settle(stop = (_slice) => false) {
      for (let count = 0; count < 500; count++) {
        const slice = await service.claim();
        if (slice === undefined || stop(slice)) {
          return slice;
        }
        await service.run(slice);
      }
      throw new Error('The scheduler never came to rest.');
    },
    untilSearch: () => service.settle(({ job }) => job.mode === 'search'),
    newProject: () => openProject(service, suites),
  };
  beforeAll(async () => {
    service.api = await createTestApi();
    service.schedule = service.newScheduler();
  });
  afterEach(async () => {
    if (!keepsProjects) await service.sql`delete from projects`;
    Object.assign(service, { offered: [], jobs: [], capacity: 1 });
  });
  afterAll(() => service.api.close());
  return service;
}

async function openProject(service, suites) {
  const { projectId, teamId } = await seedProject(service.api.database);
  const token = await service.api.asToken('upload', projectId);
  const person = await service.api.asPerson('administrator', teamId);
  const path = (rest) => `/projects/${projectId}${rest}`;
  const succeed = async (answer) => {
    const { status, body } = await answer;
    expect(status, JSON.stringify(body)).toBe(200);
    return body;
  };
  const parentsOf = new Map();
  const sent = new Set();

  async function sendBlob(text) {
    const hash = createHash('sha256').update(text).digest('hex');
    if (!sent.has(hash)) {
      const { status } = await token.put(path(`/blobs/${hash}`), gzipSync(text), {
        'content-type': 'application/gzip',
      });
      expect(status).toBeLessThan(300);
      sent.add(hash);
    }
    return { hash, size: Buffer.byteLength(text) };
  }

  async function sendSnapshot(suite) {
    const files = [
      [SOURCE, SOURCE_TEXT],
      ...Object.entries(suite).map(([file, script]) => [file, JSON.stringify(script)]),
    ];
    const entries = [];
    for (const [file, text] of files) {
      entries.push({ type: 'file', path: file, executable: false, ...(await sendBlob(text)) });
    }
    const platform = { os: 'linux', arch: 'x64', node: '20.19.0' };
    const { hash } = await sendBlob(JSON.stringify({ version: 1, root: '', platform, entries }));
    await succeed(token.post(path('/snapshots'), { manifest: hash }));
    suites.set(hash, suite);
    return hash;
  }

  function ancestryOf(sha, depth = Infinity) {
    const parents = parentsOf.get(sha) ?? [];
    return depth === 0
      ? []
      : [{ sha, parents }, ...parents.flatMap((parent) => ancestryOf(parent, depth - 1))];
  }

  const project = {
    projectId,
    teamId,
    token,
    person,
    path,
    ancestryOf,
    get: (rest) => succeed(person.get(path(rest))),
    post: (rest, body) => succeed(person.post(path(rest), body)),
    patch: (rest, body) => succeed(person.patch(path(rest), body)),

    /** `'c<b'` is the commit c with the parent b, and `'m<b,c'` a merge. Returns the hash. */
    commit: (description) => {
      const [sha, parents] = description.split('<');
      parentsOf.set(sha, parents?.split(',') ?? parentsOf.get(sha) ?? []);
      return sha;
    },
    async request(description, suite, { branch = 'main', dirty = false, checkout, depth, ...more } = {}) {
      const sha = project.commit(description);
      const committedAt = new Date(Date.UTC(2026, 0, 1, [...parentsOf.keys()].indexOf(sha))).toISOString();
      const commit = {
        sha,
        branch,
        dirty,
        checkout,
        committedAt,
        message: `About ${sha}`,
        ancestry: ancestryOf(sha, depth),
      };
      return { snapshot: await sendSnapshot(suite), commit, files: Object.keys(suite), seconds: 4, ...more };
    },
    async start(description, suite, options?) {
      return succeed(token.post(path('/campaigns'), await project.request(description, suite, options)));
    },
    /** Runs a campaign to its end and returns its report. */
    async upload(description, suite, options?) {
      const { id } = await project.start(description, suite, options);
      await service.settle();
      return project.get(`/campaigns/${id}/report`);
    },
    failures: async () => (await project.get('/failures?status=all&sort=oldest')).failures,
    async onlyFailure() {
      const failures = await project.failures();
      expect(failures).toHaveLength(1);
      return project.get(`/failures/${failures[0].id}`);
    },
    triage: ({ id, version }, action) => project.post('/triage', { failures: [{ id, version }], action }),
  };
  return project;
}

import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import type { SliceEvent } from '@longcheck/protocol/slice';
import { beforeAll, expect, test, vi } from 'vitest';
import { about, eventsOf, replayJob, searchJob } from './slices.ts';

const file = 'surroundings.test.js';
const problems = {
  'a service for some inputs': /network service.*ECONNREFUSED/,
  'a service whose error is caught': /network service.*localhost:\d+/,
  'a variable': /variable ABSENT_BILLING_TOKEN, which is not set/,
  'a folder': /needs absent, which does not exist/,
};
const bugs = ['a file that the input names', 'a server that the input stops'];
let events: SliceEvent[];

beforeAll(async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  vi.stubEnv('CLOSED_PORT', String((server.address() as AddressInfo).port));
  await once(server.close(), 'close');
  const job = searchJob(file, [...Object.keys(problems), ...bugs], { maxFailures: 1 });
  events = await eventsOf(job);
  return () => vi.unstubAllEnvs();
});

test.each(Object.entries(problems))('lacking %s is a problem of the run, and no failure', (name, reason) => {
  expect(about(events, file, name)).toMatchObject({ stages: [], reports: [{ stoppedBy: 'health' }] });
  expect(events).toContainEqual({ type: 'unsearchable', name, reason: expect.stringMatching(reason) });
});

test.each(bugs)('%s is a failure', (name) => {
  expect(about(events, file, name).summary).toEqual([['falsified', '[48271]', true]]);
  expect(events).not.toContainEqual(expect.objectContaining({ type: 'unsearchable', name }));
});

test('a replay names the problem in place of a verdict', async () => {
  const job = replayJob(file, [['a program', 48_271]]);
  expect((await eventsOf(job)).filter(({ type }) => type !== 'property')).toEqual([
    { type: 'unsearchable', name: 'a program', reason: expect.stringMatching(/program absent-converter/) },
  ]);
});

import { once } from 'node:events';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { canTest } from '../../../infra/scripts/tools.mjs';
import { one, run } from '../../store/src/statement.ts';
import { createTestDatabase } from '../../store/test/database.ts';
import { migrateQueue, openSliceQueue } from '../src/slice-queue.ts';
import { startRedis } from './redis.ts';

const PATIENT = { timeout: 60_000, interval: 20 };

async function onPostgres() {
  const { database, url, drop } = await createTestDatabase();
  async function wipe() {
    await run(database)`delete from bullmq.job`;
    await run(database)`
      select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and application_name <> 'longcheck'`;
  }
  return { address: { databaseUrl: url }, wipe, stop: drop };
}

async function onRedis() {
  const redis = await startRedis();
  return {
    address: { databaseUrl: 'unused', redisUrl: redis.url },
    wipe: () => redis.restart({ wipe: true }),
    stop: () => redis.stop(),
  };
}

function contract(start) {
  let backEnd;
  let opened = [];
  let errors = [];

  function open() {
    const queue = openSliceQueue({ ...backEnd.address, onError: (error) => errors.push(error) });
    opened.push(queue);
    return queue;
  }

  function consume(concurrency = 1, work = async (_id) => {}) {
    const taken = [];
    const consumer = open().consume({ concurrency, run: (id) => (taken.push(id), work(id)) });
    opened.push(consumer);
    return { taken, consumer };
  }

  beforeAll(async () => {
    backEnd = await start();
    await Promise.all([migrateQueue(backEnd.address), migrateQueue(backEnd.address)]);
  });
  afterEach(async () => {
    for (const closable of opened.toReversed()) {
      await closable.close();
    }
    [opened, errors] = [[], []];
  });
  afterAll(() => backEnd.stop());

  test('hands out ids in order, and one that is offered twice only once', async () => {
    const queue = open();
    await queue.offer(['0123456789012345', 'b']);
    await queue.offer(['b', 'c']);
    const { taken } = consume();
    await vi.waitFor(() => expect(taken).toEqual(['0123456789012345', 'b', 'c']), PATIENT);
    expect(errors).toEqual([]);
  });

  test('gives each worker no more than its concurrency, and closing waits for what runs', async () => {
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    const first = consume(2, () => gate);
    await open().offer(['d', 'e', 'f']);
    await vi.waitFor(() => expect(first.taken).toHaveLength(2), PATIENT);
    const closed = vi.fn();
    const closing = first.consumer.close().then(closed);
    const second = consume();
    await vi.waitFor(() => expect(second.taken).toEqual(['f']), PATIENT);
    expect(closed).not.toHaveBeenCalled();
    release();
    await closing;
  });

  test('takes an id again after its run threw, whatever the error holds', async () => {
    const queue = open();
    const { taken } = consume(1, () => Promise.reject(new Error('a\0b\uD800')));
    await vi.waitFor(async () => {
      await queue.offer(['g']);
      expect(taken.length).toBeGreaterThan(1);
    }, PATIENT);
    expect(errors[0].message).toBe('a\0b\uD800');
  });

  test('goes on after its back end was wiped and its connections were cut', async () => {
    const queue = open();
    const { taken } = consume();
    const deliver = (id) =>
      vi.waitFor(async () => {
        await queue.offer([id]);
        expect(taken).toContain(id);
      }, PATIENT);
    await deliver('before');
    await backEnd.wipe();
    await deliver('after');
  });
}

test('on Postgres, the table of events is trimmed, even with no worker', async () => {
  const { database, url, drop } = await createTestDatabase();
  await migrateQueue({ databaseUrl: url });
  const queue = openSliceQueue({ databaseUrl: url, onError: (error) => expect.fail(error.message) });
  onTestFinished(() => queue.close().then(drop));
  // Each offer makes two events, and every 256th event trims.
  await queue.offer(Array.from({ length: 384 }, (_, at) => String(at)));
  expect(await one(database)`select count(*) as kept, max(id) as made from bullmq.event`).toEqual({
    kept: 100,
    made: 768,
  });
});

test('on Postgres, a job keeps its lock for as long as it runs', async () => {
  const { database, url, drop } = await createTestDatabase();
  await migrateQueue({ databaseUrl: url });
  const queue = openSliceQueue({ databaseUrl: url, onError: (error) => expect.fail(error.message) });
  const finish = new AbortController();
  const consumer = queue.consume({
    concurrency: 1,
    run: () => once(finish.signal, 'abort').then(() => {}),
  });
  onTestFinished(async () => {
    finish.abort();
    await consumer.close();
    await queue.close().then(drop);
  });
  await queue.offer(['long']);
  const readLock = (): Promise<{ lockToken: string; lockedUntilMs: number }> =>
    one(database)`select lock_token, locked_until_ms from bullmq.job where state = 'active'`;
  const taken = await vi.waitFor(readLock, PATIENT);
  await expect
    .poll(async () => (await readLock()).lockedUntilMs, PATIENT)
    .toBeGreaterThan(taken.lockedUntilMs);
  expect((await readLock()).lockToken).toBe(taken.lockToken);
});

describe('on Postgres', () => contract(onPostgres));
describe.runIf(canTest('redis-server'))('on Redis', () => contract(onRedis));

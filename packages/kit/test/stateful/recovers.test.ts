import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fake, recovers } from '../../src/stateful.ts';
import { MemoryDisk } from '../../src/stateful/disk.ts';
import { eventsOf, falsify, holds } from '../falsify.ts';
import { counter } from './models.ts';

/** Counts in unary, so that no write can be torn. */
function tally({ syncs }) {
  return async ({ disk }) => {
    await disk.append('tally', '');
    const get = async () => (await disk.read('tally')).length;
    const flush = () => disk.sync('tally');
    const increment = async () => {
      await disk.append('tally', 'x');
      if (syncs) await flush();
      return get();
    };
    return { get, increment, flush };
  };
}

test('a system that syncs survives crashes, and one that does not is caught', async () => {
  const faults = ['crash', 'delay'];
  const events = await eventsOf(() =>
    holds(recovers(counter, { create: tally({ syncs: true }), faults }), 300),
  );
  expect(events).toEqual(expect.arrayContaining(['fault: crash', 'outcome unknown: crash']));
  const { error } = await falsify(recovers(counter, { create: tally({ syncs: false }), faults }));
  expect(error.message).toContain('crash; tally loses all of what was not synced');
});

test('durableAfter allows the loss of what was not flushed, and no more', async () => {
  const buffered = counter.background('flush');
  const options = { create: tally({ syncs: false }), durableAfter: ['flush'] };
  await holds(recovers(buffered, options), 300);
  const create = async (environment) => ({ ...(await options.create(environment)), flush() {} });
  expect((await falsify(recovers(buffered, { ...options, create }))).printed).toMatch(
    /increment.*flush.*crash/,
  );
});

test('a dependency outlives crashes, and the timers of a crashed system never fire', async () => {
  let timersOfTheDead = 0;
  let lives = 0;
  const create = ({ dependency }) => {
    const life = ++lives;
    setInterval(() => life < lives && timersOfTheDead++, 500);
    return dependency('counter', () => fake(counter));
  };
  await holds(recovers(counter, { create }), 200);
  expect(lives).toBeGreaterThan(300);
  expect(timersOfTheDead).toBe(0);
});

test('a system that cannot start on what a crash left is a failure', async () => {
  const create = async ({ disk }) => {
    const bytes = await disk.read('state');
    let { count } = JSON.parse(bytes === undefined ? '{"count":0}' : String(bytes));
    const increment = async () => {
      await disk.write('state', JSON.stringify({ count: ++count }));
      await disk.sync('state');
      return count;
    };
    return { get: () => count, increment };
  };
  const { headline } = await falsify(recovers(counter, { create, faults: ['crash'] }));
  expect(headline).toMatch(/^StartFailure: The system could not start: SyntaxError/);
});

test('an error that no fault explains is a failure', async () => {
  const create = () => ({ get: () => 0, increment: () => Promise.reject(new Error('busy')) });
  expect((await falsify(recovers(counter, { create }))).printed).toBe('[increment(); crash]');
});

test('a crash keeps what was synced, and a prefix of the rest', () => {
  const property = fc.property(fc.string(), fc.array(fc.string()), fc.nat(100), (synced, later, share) => {
    const disk = new MemoryDisk();
    disk.methods.write('draft', synced);
    disk.methods.sync('draft');
    for (const text of later) disk.methods.append('draft', text);
    disk.methods.rename('draft', 'file');
    disk.crash([share]);
    const rest = later.join('');
    expect(String(disk.methods.read('file'))).toBe(
      synced + rest.slice(0, Math.floor((rest.length * share) / 100)),
    );
    expect(disk.methods.list()).toEqual(['file']);
  });
  fc.assert(property, { seed: 1 });
});

import { readFile } from 'node:fs/promises';
import * as fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { fake, linearizable, model } from '../../src/stateful.ts';
import { eventsOf, falsify, holds } from '../falsify.ts';
import { counter, register, sleep } from './models.ts';

const remote = ({ dependency }) => dependency('counter', () => fake(counter));

test('finds a lost update, and draws it', async () => {
  const create = ({ dependency }) => {
    const cell = dependency('cell', () => fake(register));
    const increment = async () => {
      const next = (await cell.read()) + 1;
      await cell.write(next);
      return next;
    };
    return { increment, get: cell.read };
  };
  const { error, headline } = await falsify(linearizable(counter, { create, clients: 2 }));
  expect(headline).toBe('NotLinearizable: No order of the calls explains their results');
  expect(error.message).toMatch(
    /\|---\| +increment\(\) -> 1\n.* \|---\| +increment\(\) -> 1 +<- the model allows 2\nWhat/,
  );
});

test('finds a race at an await that calls no dependency', async () => {
  const create = () => {
    let count = 0;
    const increment = async () => {
      const seen = count;
      await Promise.resolve();
      return (count = seen + 1);
    };
    return { increment, get: () => count };
  };
  expect((await falsify(linearizable(counter, { create }))).error.name).toBe('NotLinearizable');
});

test('calls that time out or fail may or may not have happened', async () => {
  const property = linearizable(counter, { create: remote, faults: ['delay', 'fail'], timeout: 20 });
  const events = await eventsOf(() => holds(property, 300));
  const faults = ['delay', 'delay-reply', 'fail-after', 'fail-before'].map((effect) => `fault: ${effect}`);
  expect(events).toEqual(
    expect.arrayContaining([...faults, 'outcome unknown: error', 'outcome unknown: timeout']),
  );
});

test("a system's own time-out is excused, and a blind retry is not", async () => {
  const impatient = (environment) => {
    const { get, increment } = remote(environment);
    const late = () => sleep(10).then(() => Promise.reject(new Error('late')));
    return { get, increment: () => Promise.race([increment(), late()]) };
  };
  await holds(linearizable(counter, { create: impatient }), 300);
  const retrying = (environment) => {
    const { get, increment } = remote(environment);
    return { get, increment: () => increment().catch(increment) };
  };
  const { printed } = await falsify(linearizable(counter, { create: retrying, faults: ['fail'] }));
  expect(printed).toBe('[client 0: increment() {fail-after #0}]');
});

test('a run that uses up the budget is discarded, not passed', async () => {
  const property = linearizable(counter, { create: remote, budget: 1 });
  const events = await eventsOf(async () => {
    expect((await fc.check(property, { seed: 1, numRuns: 10 })).numSkips).toBeGreaterThan(10);
  });
  expect(events).toContain('verdict unknown: budget');
});

test('clients that race for a precondition cause no false failure', async () => {
  const pool = model(() => ({ free: 1 }))
    .operation('take', { when: (state) => state.free > 0, run: (state) => --state.free })
    .operation('give', { run: (state) => ++state.free });
  await holds(linearizable(pool, { create: ({ dependency }) => dependency('pool', () => fake(pool)) }), 300);
});

test.each([
  ['a deadlock', () => new Promise(() => {}), 'NoProgress: A call never finished'],
  ['real I/O', () => readFile(import.meta.filename).then(() => 0), 'NoProgress: A call never finished'],
  [
    'a busy loop',
    () =>
      new Promise(function spin() {
        setImmediate(spin);
      }),
    'NoProgress: The system sets off timers or messages without end',
  ],
  [
    'a slip',
    async () => undefined.count,
    "ModelMismatch: get threw TypeError: Cannot read properties of undefined (reading 'count')",
  ],
  [
    'an error in a timer',
    () => new Promise(() => setTimeout(() => JSON.parse(''), 1)),
    'UncaughtError: A timer threw SyntaxError: Unexpected end of JSON input',
  ],
])('reports %s', async (_name, get, expected) => {
  const reader = model(() => ({})).operation('get', { run: () => 0 });
  const property = fc.check(linearizable(reader, { create: () => ({ get }), maxSteps: 1 }), {
    seed: 1,
    endOnFailure: true,
  });
  const { name, message } = (await property).errorInstance;
  expect(`${name}: ${message.split('\n')[0]}`).toBe(expected);
});

test('time is virtual inside a run, and real to everything else', async () => {
  const globals = () => [setTimeout, Date, Math.random, Reflect.get(process, 'nextTick')];
  const real = globals();
  const spans = new Set();
  const create = async (environment) => {
    const [date, moment] = [Date.now(), performance.now()];
    await new Promise((resume) =>
      process.nextTick(() => Promise.resolve().then(() => process.nextTick(resume))),
    );
    await sleep(60_000);
    spans.add(Date.now() - date).add(performance.now() - moment);
    return remote(environment);
  };
  const seenOutside = new Set();
  const watcher = setInterval(() => seenOutside.add(setTimeout), 0);
  await Promise.all([
    holds(linearizable(counter, { create }), 20),
    holds(linearizable(counter, { create }), 20),
  ]);
  await vi.waitUntil(() => seenOutside.size > 0);
  clearInterval(watcher);
  expect([[...spans], [...seenOutside]]).toEqual([[60_000], [real[0]]]);
  expect(globals()).toEqual(real);
});

test("says so when the test's own fake timers are on", async ({ onTestFinished }) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  expect((await falsify(linearizable(counter, { create: remote }))).headline).toContain(
    'Turn off the fake timers',
  );
});

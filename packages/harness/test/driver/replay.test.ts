import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { replayExample } from '../../src/driver/replay.ts';
import { search, subjectOf } from './subjects.ts';

async function stored(arbitrary, fails) {
  const { findings } = await search(
    subjectOf(fc, [arbitrary], (value) => !fails(value)),
    { maxFailures: 1 },
  );
  return findings[0].example;
}

const replay = (example, arbitrary, predicate = () => true) =>
  replayExample(subjectOf(fc, [arbitrary], predicate), example);

describe('a stored example, after its arbitraries were edited', () => {
  const atLeast50 = (value) => value >= 50;
  it.each([
    ['a range is widened', fc.nat(99), atLeast50, fc.integer(), '[50]'],
    [
      'a record gains a field',
      fc.record({ n: fc.nat(99) }),
      (r) => r.n >= 50,
      fc.record({ a: fc.string(), n: fc.nat(99) }),
      '[{"a":"","n":50}]',
    ],
    [
      'fields are reordered',
      fc.record({ n: fc.nat(99), m: fc.nat(9) }),
      (r) => r.n >= 50,
      fc.record({ m: fc.nat(9), n: fc.nat(99) }),
      '[{"m":0,"n":50}]',
    ],
    ['constants are reordered', fc.constantFrom(1, 50), atLeast50, fc.constantFrom(50, 7, 1), '[50]'],
    [
      'an alternative is added in front',
      fc.oneof(fc.boolean(), fc.string()),
      (v) => v.length > 1,
      fc.oneof(fc.constant(0), fc.double(), fc.string()),
      '["  "]',
    ],
    ['a value becomes optional', fc.nat(99), atLeast50, fc.option(fc.nat(99)), '[50]'],
    [
      'an alphabet is widened',
      fc.string(),
      (text) => text.length > 1,
      fc.string({ unit: 'binary' }),
      '["  "]',
    ],
  ])('still replays when %s', async (_, before, fails, after, printed) => {
    expect(replay(await stored(before, fails), after)).toMatchObject({ verdict: 'passes', printed });
  });

  it.each([
    ['a range is narrowed', fc.nat(49)],
    ['a filter rejects it', fc.nat(99).filter((n) => n !== 50)],
    ['a map makes another value of it', fc.nat(99).map((n) => n + 1)],
    ['the type changes', fc.string()],
    ['a map throws', fc.nat(99).map(() => JSON.parse('{'))],
  ])('is stale when %s', async (_, after) => {
    expect(replay(await stored(fc.nat(99), atLeast50), after).verdict).toBe('stale');
  });

  it('is stale when fc.pre now rejects it, and when it cannot be read', async () => {
    const example = await stored(fc.nat(99), atLeast50);
    expect(replay(example, fc.nat(99), () => fc.pre(false)).verdict).toBe('stale');
    expect(replay({ ...example, tree: '[0,' }, fc.nat(99)).verdict).toBe('stale');
  });
});

describe('replay', () => {
  it('prints an argument as it was before the predicate changed it', async () => {
    const empties = (items) => items.splice(0).length > 1;
    const example = await stored(fc.array(fc.nat()), empties);
    expect(example.printed).toBe('[[0,0]]');
    expect(replay(example, fc.array(fc.nat()), (items) => !empties(items))).toMatchObject({
      verdict: 'fails',
      printed: '[[0,0]]',
    });
  });

  it('gives Math.random the numbers that it gave the failing run, and then gives it back', async () => {
    const { random } = Math;
    const example = await stored(fc.boolean(), () => Math.random() > 0.99);
    const verdicts = Array.from(
      { length: 5 },
      () => replay(example, fc.boolean(), () => Math.random() <= 0.99).verdict,
    );
    expect(verdicts).toEqual(Array(5).fill('fails'));
    expect(Math.random).toBe(random);
  });

  it('lets a schedule pass once a fix has changed what is scheduled', async () => {
    const runs = (count) => async (scheduler) => {
      const order = [];
      for (let task = 0; task < count; task++) {
        void scheduler.schedule(Promise.resolve(task)).then(() => order.push(task));
      }
      await scheduler.waitIdle();
      return order[0] !== 3;
    };
    const [{ example }] = (await search(subjectOf(fc, [fc.scheduler()], runs(4)), { maxFailures: 1 }))
      .findings;
    expect((await replay(example, fc.scheduler(), runs(4))).verdict).toBe('fails');
    expect((await replay(example, fc.scheduler(), runs(2))).verdict).toBe('passes');
  });
});

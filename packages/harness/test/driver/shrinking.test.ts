import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { search, subjectOf } from './subjects.ts';

const sum = (items) => items.reduce((total, n) => total + n, 0);
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof({ maxDepth: 5 }, fc.nat(), fc.tuple(tie('tree'), tie('tree'))),
}));
const counted = fc.nat(30).chain((n) => fc.array(fc.nat(99), { minLength: n, maxLength: n }));

it.each([
  ['a sum', [fc.array(fc.nat(100))], (items) => sum(items) > 250, '[[51,100,100]]'],
  ['equal values', [fc.integer(), fc.integer()], (a, b) => a === b && a > 1000, '[1001,1001]'],
  ['a difference', [fc.nat(), fc.nat()], (a, b) => a > 99 && b - a === 2, '[100,102]'],
  ['an odd number', [fc.integer()], (n) => n % 2 === 1 && n > 5000, '[5001]'],
  ['a big integer', [fc.bigInt()], (n) => n < -(10n ** 30n), `[-${10n ** 30n + 1n}n]`],
  ['a fraction', [fc.double({ noNaN: true })], (x) => x > 0 && x < 1, '[0.1]'],
  ['a large double', [fc.double()], (x) => x > 12_345.6, '[12346]'],
  ['not a number', [fc.double(), fc.float()], (x) => Number.isNaN(x), '[Number.NaN,0]'],
  ['a date', [fc.date()], (date) => date.getUTCFullYear() > 2037, '[new Date("2038-01-01T00:00:00.000Z")]'],
  ['a character', [fc.string({ unit: 'binary' })], (text) => /\p{Lu}/u.test(text), '["A"]'],
  ['equal texts', [fc.string(), fc.string()], (a, b) => a === b && a.length > 1, '["  ","  "]'],
  [
    'lists that can merge',
    [fc.array(fc.array(fc.boolean()))],
    (lists) => lists.flat().length > 3,
    '[[[false,false,false,false]]]',
  ],
  ['an order', [fc.array(fc.nat())], (items) => new Set(items).size > 2, '[[0,1,2]]'],
  ['a fixed position', [fc.array(fc.nat(9))], (items) => items[2] === 1 && items.includes(7), '[[0,7,1]]'],
  ['a descendant', [tree], (value) => [value].flat(9).some((n) => n > 9), '[10]'],
  ['a counted list', [counted], (items) => items.some((n) => n > 90), '[[91]]'],
  ['draws in the predicate', [fc.gen()], (draw) => draw(fc.nat, 99) + draw(fc.nat, 99) > 120, '[[22,99]]'],
])('shrinks %s to one example from any start', async (_, arbitraries, fails, smallest) => {
  const subject = subjectOf(fc, arbitraries, (...args) => !fails(...args));
  const results = [];
  for (let seed = 1; seed <= 8; seed++) {
    results.push(
      (await search(subject, { seed, maxRuns: 20_000, maxFailures: 1 })).findings[0]?.example.printed,
    );
  }
  expect(results).toEqual(Array(8).fill(smallest));
});

it('stays on its failure, and reports the other that it passes', async () => {
  const subject = subjectOf(fc, [fc.nat()], (n) => {
    if (n >= 1000) throw new RangeError('large');
    if (n >= 10) throw new TypeError('medium');
  });
  const { findings } = await search(subject);
  expect(Object.fromEntries(findings.map(({ example, message }) => [example.printed, message]))).toEqual({
    '[10]': 'TypeError: medium',
    '[1000]': 'RangeError: large',
  });
});

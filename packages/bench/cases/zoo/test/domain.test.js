import { test } from 'node:test';
import * as fc from 'fast-check';
import { tempting } from '../src/domain.js';

const inDomain = (name, arbitrary, holds) =>
  test(`${name} stays in its domain`, () =>
    fc.assert(
      fc.property(arbitrary, (value) => {
        tempting(value);
        return holds(value);
      }),
    ));

inDomain(
  'a filtered integer',
  fc.nat(1_000_000).filter((n) => n % 2 === 0),
  (n) => n % 2 === 0 && n <= 1e6,
);
inDomain(
  'a mapped integer',
  fc.nat(500).map((n) => n * 2),
  (n) => n % 2 === 0 && n <= 1000,
);
inDomain('a short string', fc.string({ minLength: 2, maxLength: 5 }), (s) => /^[ -~]{2,5}$/.test(s));
inDomain('a pattern', fc.stringMatching(/^[a-f]{3}-\d+$/), (s) => /^[a-f]{3}-\d+$/.test(s));
inDomain('a double', fc.double({ min: 0, max: 1, noNaN: true }), (x) => x >= 0 && x <= 1);
inDomain(
  'a unique array',
  fc.uniqueArray(fc.nat(20), { minLength: 3 }),
  (a) => a.length >= 3 && new Set(a).size === a.length,
);
inDomain('a cloned pair', fc.clone(fc.array(fc.nat()), 2), ([a, b]) => a !== b && a.join() === b.join());
inDomain('a subarray', fc.subarray([1, 2, 3, 4, 5]), (a) => a.every((n, i) => i === 0 || a[i - 1] < n));
inDomain(
  'a chain',
  fc.nat(50).chain((n) => fc.tuple(fc.constant(n), fc.array(fc.nat(n), { minLength: n, maxLength: n }))),
  ([n, items]) => items.length === n && items.every((item) => item <= n),
);

import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { half } from '../src/rounding.js';

test('halves add up', () =>
  fc.assert(
    fc.property(fc.integer({ min: -5, max: 1e6 }), fc.string(), (amount, currency) => {
      fc.pre(amount !== 0);
      const [first, second] = half(amount, currency);
      assert.equal(first + second, amount);
    }),
  ));

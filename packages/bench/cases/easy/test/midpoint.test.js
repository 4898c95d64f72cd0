// Fails for: [1073741824, 1073741824]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { midpoint } from '../src/midpoint.js';

test('the midpoint lies between', () =>
  fc.assert(
    fc.property(
      fc.nat(1_100_000_000),
      fc.nat(1_100_000_000),
      (low, high) => midpoint(low, high) >= Math.min(low, high),
    ),
  ));

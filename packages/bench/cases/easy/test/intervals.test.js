// Fails for: [[[0, 1], [1, 1]]]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { merge } from '../src/intervals.js';

test('merged intervals do not touch', () =>
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(100_000), fc.integer({ min: 1, max: 1000 }))), (intervals) =>
      merge(intervals).every(({ start }, index, all) => index === 0 || all[index - 1].end < start),
    ),
  ));

// Fails for: [[2, 10, 3]]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { median } from '../src/median.js';

test('half of the items are no larger', () =>
  fc.assert(
    fc.property(
      fc.array(fc.nat(), { minLength: 1 }),
      (items) => items.filter((item) => item <= median(items)).length * 2 >= items.length,
    ),
  ));

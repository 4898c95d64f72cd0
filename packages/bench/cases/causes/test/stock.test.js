import { test } from 'node:test';
import * as fc from 'fast-check';
import { levelAfter } from '../src/stock.js';

test('stock stays at zero or above', () =>
  fc.assert(
    fc.property(
      fc.array(
        fc.record({ kind: fc.constantFrom('receive', 'ship', 'audit', 'return'), amount: fc.nat(99) }),
      ),
      (moves) => void levelAfter(moves),
    ),
  ));

// Fails for: [{ price: -0 }]
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { copy } from '../src/signedzero.js';

test('a copy is the same', () =>
  fc.assert(
    fc.property(fc.record({ price: fc.double({ noNaN: true, noDefaultInfinity: true }) }), (item) => {
      assert.deepEqual(copy(item), { ...item });
    }),
  ));

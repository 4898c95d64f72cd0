import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { Heap } from '../src/heap.js';

test('a heap sorts', () =>
  fc.assert(
    fc.property(fc.array(fc.nat(99)), (items) => {
      const heap = new Heap();
      items.forEach((item) => heap.add(item));
      assert.deepEqual(
        items.map(() => heap.take()),
        items.toSorted((left, right) => left - right),
      );
    }),
  ));

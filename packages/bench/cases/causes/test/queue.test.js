import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { Queue } from '../src/queue.js';

test('a queue counts its items', () =>
  fc.assert(
    fc.property(fc.array(fc.constantFrom('push', 'shift', 'rotate')), (steps) => {
      const queue = new Queue();
      let size = 0;
      for (const step of steps) {
        queue[step](1);
        size = Math.max(0, size + { push: 1, shift: -1, rotate: 0 }[step]);
        assert.equal(queue.size, size);
      }
    }),
  ));

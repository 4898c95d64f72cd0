// Needs: one result of `fc.func`.
// Fails for: [() => -559038737, ['']]
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { HashIndex } from '../src/tombstone.js';

test('keeps its keys with any hash function', () =>
  fc.assert(
    fc.property(fc.func(fc.integer()), fc.array(fc.string()), (hash, keys) => {
      const index = new HashIndex(hash);
      for (const key of keys) index.add(key);
      assert.deepEqual(index.keys(), keys);
    }),
  ));

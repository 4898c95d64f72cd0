import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { read, write } from '../src/quoting.js';

test('fields survive a round trip', () =>
  fc.assert(
    fc.property(fc.array(fc.string()), (fields) => {
      assert.deepEqual(read(write(fields)), fields);
    }),
  ));

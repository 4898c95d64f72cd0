import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { kindOf, normalize } from '../src/paths.js';

test('a path stays inside the root', () =>
  fc.assert(
    fc.property(fc.array(fc.constantFrom('a', 'b', '.', '..', '')), (parts) => {
      assert.equal(kindOf(normalize(parts)), 'inside');
    }),
  ));

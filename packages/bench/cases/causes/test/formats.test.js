import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { clock } from '../src/formats.js';

test('a time has five characters', () =>
  fc.assert(
    fc.property(fc.constantFrom('colon', 'french', 'twelve', 'dot'), fc.nat(23), fc.nat(59), (...time) => {
      assert.equal(clock(...time).length, 5);
    }),
  ));

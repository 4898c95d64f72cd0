import { test } from 'node:test';
import * as fc from 'fast-check';
import { checkSame, copy } from '../src/differ.js';

test('a copy is the same', () =>
  fc.assert(
    fc.property(fc.oneof(fc.integer(), fc.string(), fc.array(fc.integer())), (value) => {
      checkSame(value, copy(value));
    }),
  ));

import { test } from 'node:test';
import * as fc from 'fast-check';
import { parseRange } from '../src/guarded.js';

test('any range parses', () =>
  fc.assert(
    fc.property(fc.string(), (text) => {
      try {
        return parseRange(text).length > 0;
      } catch {
        return false;
      }
    }),
  ));

// Needs: a name of four bytes and a big-endian number in a byte array.
// Fails for: [Uint8Array.of(73, 72, 68, 82, 0, 1, 134, 160)]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { rowOf } from '../src/chunk.js';

test('every chunk is understood', () =>
  fc.assert(fc.property(fc.uint8Array(), (bytes) => rowOf(bytes) !== undefined)));

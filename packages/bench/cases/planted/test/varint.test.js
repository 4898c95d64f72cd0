// Needs: one integer, behind a zigzag encoding.
// Fails for: [134217728]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { sizeOf, write } from '../src/varint.js';

test('the size is that of the bytes written', () =>
  fc.assert(fc.property(fc.integer(), (value) => sizeOf(value) === write(value).length)));

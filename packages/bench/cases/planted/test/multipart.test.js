// Needs: byte strings that `Buffer` methods look for.
// Fails for: [Buffer.from('--b1\r\n\r\n')]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { firstByteOfBody } from '../src/multipart.js';

test('any bytes can be read', () =>
  fc.assert(fc.property(fc.uint8Array(), (bytes) => firstByteOfBody(bytes) >= 0)));

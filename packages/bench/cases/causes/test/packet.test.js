import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { decode, encode } from '../src/packet.js';

test('a packet reads back', () =>
  fc.assert(
    fc.property(fc.nat(15), fc.array(fc.nat(255)), (kind, body) => {
      assert.deepEqual(decode(encode({ kind, body })), { kind, body });
    }),
  ));

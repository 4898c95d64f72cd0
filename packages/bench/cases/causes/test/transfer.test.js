import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { transfer } from '../src/transfer.js';

test('every transfer is sent', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), fc.string(), async (amount, account) => {
      assert.equal((await transfer(amount, account)).status, 'sent');
    }),
  ));

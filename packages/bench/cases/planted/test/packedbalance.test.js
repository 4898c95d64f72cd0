// Needs: one big integer, behind a subtraction.
// Fails for: [2n ** 96n + 21_000_000_000_000n]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { store, balanceOf } from '../src/packedbalance.js';

test('a large deposit is never lost', () =>
  fc.assert(
    fc.property(fc.bigInt({ min: 10n ** 14n, max: 2n ** 200n }), (deposit) => balanceOf(store(deposit)) > 0n),
  ));

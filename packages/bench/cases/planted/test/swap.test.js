// Needs: two big integers whose product is within a narrow band.
// Fails for: [10n ** 18n, 10n ** 12n]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { tier } from '../src/swap.js';

const amount = fc.bigInt({ min: 10n ** 6n, max: 10n ** 20n });

test('every pool has a tier', () =>
  fc.assert(fc.property(amount, amount, (reserve, price) => tier(reserve, price) !== undefined)));

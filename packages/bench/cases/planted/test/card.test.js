// Needs: a prefix, a length and a check digit in a string of digits.
// Fails for: ['6011000000000004']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { feeOf } from '../src/card.js';

test('every card has a fee', () =>
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'0123456789') }), (number) => feeOf(number) >= 0),
  ));

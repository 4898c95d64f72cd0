import { test } from 'node:test';
import * as fc from 'fast-check';
import { fromRoman, toRoman } from '../src/roman.js';

test('numerals read back', () =>
  fc.assert(fc.property(fc.nat(3999), (number) => fromRoman(toRoman(number)) === number)));

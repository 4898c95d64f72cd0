import { test } from 'node:test';
import * as fc from 'fast-check';
import { price } from '../src/discount.js';

test('a price is never negative', () =>
  fc.assert(fc.property(fc.nat(), fc.string(), (cents, code) => price(cents, code) >= 0)));

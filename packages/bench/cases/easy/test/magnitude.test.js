// Fails for: [-2147483648]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { magnitude } from '../src/magnitude.js';

test('a magnitude is never negative', () =>
  fc.assert(fc.property(fc.integer(), (value) => magnitude(value) >= 0)));

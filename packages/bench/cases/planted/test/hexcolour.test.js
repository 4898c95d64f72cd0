// Needs: text that a built-in parses into one number.
// Fails for: ['#ff00fe']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { toPixel } from '../src/hexcolour.js';

test('every colour gives a pixel', () =>
  fc.assert(fc.property(fc.string(), (text) => toPixel(text) !== undefined)));

// Needs: a key of a table that is read as `table[key]`.
// Fails for: ['1 furlong']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { toMetres } from '../src/units.js';

test('a length is a number', () =>
  fc.assert(fc.property(fc.string(), (text) => !Number.isNaN(toMetres(text)))));

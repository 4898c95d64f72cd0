// Fails for: [['","']]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { join, split } from '../src/csvfield.js';

test('fields survive a line', () =>
  fc.assert(
    fc.property(
      fc.array(fc.string(), { minLength: 1 }),
      (fields) => split(join(fields)).length === fields.length,
    ),
  ));

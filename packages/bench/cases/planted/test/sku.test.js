// Needs: getting past three calls of `fc.pre`.
// Fails for: ['SKU-0a-EU']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { warehouse } from '../src/sku.js';

test('a well-formed code has a warehouse', () =>
  fc.assert(
    fc.property(fc.string(), (sku) => {
      fc.pre(sku.length === 9);
      fc.pre(sku.startsWith('SKU-'));
      fc.pre(sku.endsWith('-EU'));
      return warehouse(sku) !== undefined;
    }),
  ));

// Needs: thousands of items, where a comparison of a length asks for them.
// Fails for: [Array(2101).fill(0)]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { toStatements } from '../src/bulkinsert.js';

test('every row is inserted', () =>
  fc.assert(fc.property(fc.array(fc.nat()), (ids) => toStatements(ids).flat().length === ids.length)));

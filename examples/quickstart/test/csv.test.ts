import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatRow, parseRow } from '../src/csv.ts';

describe('order export', () => {
  test('a row reads back', () => {
    fc.assert(
      fc.property(fc.array(fc.string(), { minLength: 1 }), (fields) => {
        expect(parseRow(formatRow(fields))).toEqual(fields);
      }),
    );
  });
});

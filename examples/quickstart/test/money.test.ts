import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatPrice, parsePrice, split } from '../src/money.ts';

describe('money', () => {
  test('instalments add up to the amount', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 36 }), (amount, parts) => {
        const instalments = split(amount, parts);
        expect(instalments.reduce((sum, instalment) => sum + instalment, 0)).toBe(amount);
      }),
    );
  });

  test('a printed price reads back', () => {
    fc.assert(
      fc.property(fc.nat(), (amount) => {
        expect(parsePrice(formatPrice(amount))).toBe(amount);
      }),
    );
  });
});

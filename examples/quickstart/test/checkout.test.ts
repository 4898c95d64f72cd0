import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkout } from '../src/checkout.ts';

const item = fc.record(
  {
    sku: fc.constantFrom('mug', 'poster', 'shirt'),
    price: fc.integer({ min: 99, max: 9999 }),
    quantity: fc.integer({ min: 1, max: 5 }),
  },
  { noNullPrototype: true },
);
const cart = fc.array(item, { minLength: 1, maxLength: 20 });

describe('checkout', () => {
  test('no coupon code raises the total', () => {
    fc.assert(
      fc.property(cart, fc.string(), (items, code) => {
        expect(checkout(items, code).total).toBeLessThanOrEqual(checkout(items).total);
      }),
    );
  });

  test('a percentage coupon takes off at most half', () => {
    fc.assert(
      fc.property(cart, fc.nat(100), (items, percent) => {
        const receipt = checkout(items, `SAVE-${percent}`);
        expect(receipt.discount).toBeLessThanOrEqual(Math.ceil(receipt.subtotal / 2));
      }),
    );
  });
});

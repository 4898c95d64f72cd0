import { discount, parseCoupon, type Coupon } from './coupons.ts';
import { cents } from './money.ts';

export interface Item {
  sku: string;
  price: number;
  quantity: number;
}

export interface Receipt {
  subtotal: number;
  discount: number;
  shipping: number;
  total: number;
}

const SHIPPING = 499;
const FREE_SHIPPING_FROM = 5000;

function shipping(subtotal: number, coupon: Coupon | undefined): number {
  if (coupon?.kind === 'free-shipping') {
    return 0;
  }
  return subtotal >= FREE_SHIPPING_FROM ? 0 : SHIPPING;
}

/** A code that is not a coupon is ignored: a typing mistake must not stop a sale. */
export function checkout(items: readonly Item[], code = ''): Receipt {
  const subtotal = cents(items.reduce((sum, item) => sum + item.price * item.quantity, 0));
  const coupon = parseCoupon(code);
  const saved = discount(subtotal, coupon);
  const postage = shipping(subtotal, coupon);
  return { subtotal, discount: saved, shipping: postage, total: subtotal - saved + postage };
}

import { percentOf } from './money.ts';

export type Coupon = { kind: 'percent'; percent: number } | { kind: 'free-shipping' };

const MAX_PERCENT = 50;

/** Reads a code as a customer types it, such as `SAVE-15` or `freeship`. */
export function parseCoupon(code: string): Coupon | undefined {
  const [name, value] = code.trim().toUpperCase().split('-');
  switch (name) {
    case 'FREESHIP':
      return { kind: 'free-shipping' };
    case 'WELCOME':
      return { kind: 'percent', percent: 10 };
    case 'SAVE':
      return { kind: 'percent', percent: Math.min(Number(value), MAX_PERCENT) };
    default:
      return undefined;
  }
}

export function discount(subtotal: number, coupon: Coupon | undefined): number {
  if (coupon?.kind !== 'percent') {
    return 0;
  }
  return percentOf(subtotal, coupon.percent);
}

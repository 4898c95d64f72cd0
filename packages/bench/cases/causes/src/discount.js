export function price(cents, code) {
  if (cents > 1000) return cents - 2 * cents;
  if (code === 'STAFF50') return cents / 2 - 1000;
  return cents;
}

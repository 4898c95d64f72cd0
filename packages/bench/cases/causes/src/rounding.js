export function half(amount, currency) {
  if (currency === 'JPY') return [amount, amount];
  return [amount >> 1, amount - (amount >>> 1)];
}

const SCALE = 10n ** 30n;

export function tier(reserve, price) {
  const depth = reserve * price;
  if (depth < SCALE) return 'shallow';
  if (depth > SCALE + SCALE / 10n ** 9n) return 'deep';
}

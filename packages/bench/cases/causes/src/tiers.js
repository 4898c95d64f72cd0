export function tier(points) {
  if (points >= 50_000) return 'platinum ';
  if (points >= 800) return 'Gold';
  return 'basic';
}

const METRES = Object.assign(
  Object.create(null),
  JSON.parse('{"mile":1609.344,"yard":0.9144,"furlong":"201,168"}'),
);

export function toMetres(text) {
  const [amount, unit] = text.split(' ');
  const factor = METRES[unit];
  return factor === undefined ? 0 : (Number.parseInt(amount) || 0) * factor;
}

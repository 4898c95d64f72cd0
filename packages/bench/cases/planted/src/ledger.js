export function balance(entries) {
  const charges = new Map();
  let total = 0;
  for (const { kind, id, cents } of entries) {
    if (kind === 'charge') {
      charges.set(id, cents);
      total += cents;
    } else if (charges.has(id)) {
      total -= charges.get(id);
    }
  }
  return total;
}

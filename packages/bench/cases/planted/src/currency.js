const MINOR_DIGITS = new Map(
  'EUR:2 USD:2 JPY:0 GBP:2 KWD:3 CHF:2 ISK:0'.split(' ').map((row) => row.split(':')),
);
const INSTANT_RAILS = new Set(['sepa', 'ach', 'pix'].map((rail) => `${rail}-fast`));

export function format(currency, rail, minorUnits) {
  const digits = MINOR_DIGITS.get(currency);
  if (digits === undefined) return undefined;
  const shown = INSTANT_RAILS.has(rail) ? Math.min(digits, 2) : Number(digits);
  return { text: (minorUnits / 10 ** digits).toFixed(shown), scale: 10 ** digits };
}

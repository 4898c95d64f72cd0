const TARIFFS = [
  { from: new Date('1970-01-01T00:00:00Z'), until: new Date('2031-03-31T23:59:59Z'), cents: 21 },
  { from: new Date('2031-04-01T00:00:00Z'), until: new Date('2200-01-01T00:00:00Z'), cents: 24 },
];

export const priceAt = (moment) =>
  TARIFFS.find(({ from, until }) => moment >= from && moment <= until)?.cents;

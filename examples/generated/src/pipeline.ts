import * as aq from 'arquero';

export interface Shops {
  shop: number[];
  /** Of the sales floor, in square metres. A web shop has none. */
  area: number[];
}

export interface Sales {
  shop: number[];
  /** Null until the till has reported it. */
  amount: (number | null)[];
}

interface Joined {
  shop: number;
  area: number;
  total: number;
}

/** For each shop with sales: their total, the total per square metre, and that on a scale from 0 to 1. */
export function rankShops(shops: Shops, sales: Sales) {
  const totals = aq
    .table(sales)
    .groupby('shop')
    .rollup({ total: aq.op.sum('amount') });
  const joined = totals.join(aq.table(shops), 'shop').objects() as Joined[];
  const rows = joined.map(({ shop, total, area }) => ({ shop, total, density: total / area }));
  const best = rows.map(({ density }) => density).reduce((most, density) => Math.max(most, density));
  return rows.map((row) => ({ ...row, score: row.density / best }));
}

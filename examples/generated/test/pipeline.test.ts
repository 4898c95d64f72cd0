import * as fc from 'fast-check';
import { column, related, table } from 'longcheck/tables';
import { test } from 'vitest';
import { rankShops } from '../src/pipeline.ts';

const shop = column.integer({ min: 1 });
const shops = table({ shop, area: column.integer({ min: 0, max: 10_000 }) }, { index: 'shop' });
const sales = table({ shop, amount: column.float({ min: 0.01, max: 1e6, nulls: 0.1 }) });
const inputs = related({ shops, sales }, [{ from: 'sales.shop', to: 'shops.shop' }]);

const amount = column.float({ min: 0, infinity: false });
const ranking = table(
  { shop, total: amount, density: amount, score: column.float({ min: 0, max: 1 }) },
  { index: 'shop' },
);

test('the ranking fits its schema', () =>
  fc.assert(
    fc.property(inputs.columns(), (data) => void ranking.validate(rankShops(data.shops, data.sales))),
  ));

// Needs: a key of a `Map` and a member of a `Set`, both built as the module loads.
// Fails for: ['KWD', 'sepa-fast', 1]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { format } from '../src/currency.js';

test('formatting keeps the amount', () =>
  fc.assert(
    fc.property(fc.string(), fc.string(), fc.nat(), (currency, rail, minorUnits) => {
      const formatted = format(currency, rail, minorUnits);
      return formatted === undefined || Math.round(formatted.text * formatted.scale) === minorUnits;
    }),
  ));

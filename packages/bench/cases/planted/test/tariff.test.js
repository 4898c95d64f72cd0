// Needs: a date in a gap of one second.
// Fails for: [new Date('2031-03-31T23:59:59.500Z')]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { priceAt } from '../src/tariff.js';

const moments = fc.date({ min: new Date(0), max: new Date('2200-01-01T00:00:00Z'), noInvalidDate: true });

test('every moment has a price', () => fc.assert(fc.property(moments, (moment) => priceAt(moment) > 0)));

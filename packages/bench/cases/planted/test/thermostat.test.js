// Needs: a narrow range of doubles, behind a conversion.
// Fails for: [37.77781]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { band } from '../src/thermostat.js';

test('every reading is in a band', () =>
  fc.assert(
    fc.property(fc.double({ min: -273, max: 1000, noNaN: true }), (celsius) => band(celsius) !== undefined),
  ));

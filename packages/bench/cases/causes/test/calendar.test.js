import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { nextDay } from '../src/calendar.js';

test('the next day is that of Date', () =>
  fc.assert(
    fc.property(
      fc.integer({ min: 1900, max: 2400 }),
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 1, max: 31 }),
      (year, month, day) => {
        fc.pre(new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day);
        const next = new Date(Date.UTC(year, month - 1, day + 1));
        assert.deepEqual(nextDay(year, month, day), [
          next.getUTCFullYear(),
          next.getUTCMonth() + 1,
          next.getUTCDate(),
        ]);
      },
    ),
  ));

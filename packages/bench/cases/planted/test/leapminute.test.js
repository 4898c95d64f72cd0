// Needs: five fields of one date.
// Fails for: [new Date('2000-02-28T23:59:00Z')]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { dayInAMinute } from '../src/leapminute.js';

const moments = fc.date({ min: new Date('1900-01-01'), max: new Date('9000-01-01'), noInvalidDate: true });

test('agrees with the clock', () =>
  fc.assert(
    fc.property(moments, (now) => dayInAMinute(now) === new Date(now.getTime() + 60_000).getUTCDate()),
  ));

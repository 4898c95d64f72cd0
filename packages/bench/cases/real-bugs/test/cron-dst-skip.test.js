// Oracle: a daily daytime job next runs today or tomorrow, at its time on the local clock.
// Wrong in cron-parser@5.5.0, right in cron-parser@5.6.0: https://github.com/harrisiirak/cron-parser/pull/400
// Stepping hour by hour overshoots on the day that clocks go forward, and that day is skipped.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'cron-dst-skip';

test('cron-dst-skip', () => {
  const { CronExpressionParser } = lib.default ?? lib;
  const zone = fc.constantFrom('UTC', 'Europe/London', 'America/New_York', 'Asia/Tokyo', 'Australia/Sydney');
  const date = fc.date({ min: new Date('2000-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
  const property = fc.property(
    zone,
    date,
    fc.integer({ min: 6, max: 22 }),
    fc.nat(59),
    (tz, currentDate, hour, minute) => {
      const next = CronExpressionParser.parse(`${minute} ${hour} * * *`, { tz, currentDate }).next();
      assert.deepEqual([next.getHours(), next.getMinutes()], [hour, minute]);
      const wait = next.getTime() - currentDate.getTime();
      assert.ok(wait > 0 && wait <= 25 * 3_600_000, `waits ${wait} ms`);
    },
  );
  return fc.assert(property);
});

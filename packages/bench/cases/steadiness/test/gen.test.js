// Draws whose constraints differ on every run, which `fc.gen()` would remember for ever.
import { test } from 'node:test';
import * as fc from 'fast-check';
import { countRun } from 'meter';

test('a page lies within its list', () =>
  fc.assert(
    fc.property(fc.gen(), (draw) => {
      countRun();
      const total = draw(fc.integer, { min: 1, max: 1_000_000 });
      const start = draw(fc.integer, { min: 0, max: total - 1 });
      const size = draw(fc.integer, { min: 1, max: total - start });
      return start + size <= total;
    }),
  ));

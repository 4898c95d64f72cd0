// Needs: climbing a `target()` that moves only at every third step.
// Fails for: [[...Array(1000).keys()].filter((n) => Math.imul(n, 0x2c1b3c6d) >>> 27 === 0).concat(1, 2, 3).slice(0, 32)]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { target } from 'longcheck';
import { machinesNeeded } from '../src/shards.js';

test('no shard needs six machines', () =>
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(), { minLength: 32, maxLength: 32 }), (tenants) => {
      const machines = machinesNeeded(tenants);
      target(machines, 'machines');
      return Math.floor(machines / 6) === 0;
    }),
  ));

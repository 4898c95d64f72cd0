// Needs: four particular values in a row from `fc.infiniteStream`.
// Fails for: [[401, 307, 429, 407].values()]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { leaksCredentials } from '../src/redirects.js';

test('credentials stay with their host', () =>
  fc.assert(
    fc.property(
      fc.infiniteStream(fc.integer({ min: 100, max: 599 })),
      (statuses) => !leaksCredentials(statuses),
    ),
  ));

// Needs: two doubles inside a small circle.
// Fails for: [48.85837, 2.29448]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { ceiling } from '../src/geofence.js';

const degrees = (max) => fc.double({ min: -max, max, noNaN: true });

test('the ceiling is a number everywhere', () =>
  fc.assert(
    fc.property(
      degrees(90),
      degrees(180),
      (latitude, longitude) => !Number.isNaN(ceiling(latitude, longitude)),
    ),
  ));

import { test } from 'node:test';
import * as fc from 'fast-check';
import { tier } from '../src/tiers.js';

test('a tier is a known one', () =>
  fc.assert(fc.property(fc.nat(), (points) => ['basic', 'gold', 'platinum'].includes(tier(points)))));

// Needs: remainders and masks that are tested only for truth.
// Fails for: [4096 * 1021, 0x5a00]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { chooseCopy } from '../src/alignment.js';

test('every block has a way to be copied', () =>
  fc.assert(
    fc.property(fc.nat(2_000_000_000), fc.nat(), (size, flags) => chooseCopy(size, flags) !== undefined),
  ));

import { test } from 'node:test';
import * as fc from 'fast-check';
import { describe } from '../src/sizes.js';

test('a size is kept', () => fc.assert(fc.property(fc.nat(), (bytes) => describe(bytes).stored === bytes)));

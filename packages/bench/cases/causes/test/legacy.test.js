import { test } from 'node:test';
import * as fc from 'fast-check';
import { decode } from '../src/legacy.js';

test('decoding keeps ASCII', () =>
  fc.assert(fc.property(fc.string(), fc.string(), (charset, text) => decode(charset, text) === text)));

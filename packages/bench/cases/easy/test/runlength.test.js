// Fails for: ['~0a']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { encode, decode } from '../src/runlength.js';

test('text survives encoding', () =>
  fc.assert(fc.property(fc.string(), (text) => decode(encode(text)) === text)));

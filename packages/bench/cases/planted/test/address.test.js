// Needs: three octets of a generated IPv4 address.
// Fails for: ['169.254.200.7']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { classify } from '../src/address.js';

test('every address has a class', () =>
  fc.assert(fc.property(fc.ipV4(), (address) => classify(address) !== undefined)));

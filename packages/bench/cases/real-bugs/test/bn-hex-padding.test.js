// Differential: a number of up to 512 bits prints as the native BigInt does.
// Wrong in bn.js@5.2.0, right in bn.js@5.2.1: https://github.com/indutny/bn.js/pull/295
// The hex printer loses zeros for a few numbers of one particular width.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'bn-hex-padding';

test('bn-hex-padding', () => {
  const BN = lib.default;
  const bytes = fc.uint8Array({ minLength: 1, maxLength: 64, size: 'max' });
  const property = fc.property(bytes, fc.constantFrom(2, 8, 10, 16, 36), (data, base) => {
    const expected = BigInt('0x' + Buffer.from(data).toString('hex'));
    assert.equal(new BN([...data]).toString(base), expected.toString(base));
  });
  return fc.assert(property);
});

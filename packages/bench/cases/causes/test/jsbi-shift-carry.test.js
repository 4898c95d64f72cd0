// Wrong in jsbi@3.1.5, right in jsbi@3.1.6.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import JSBI from 'jsbi-shift-carry';

test('a right shift agrees with BigInt', () => {
  const property = fc.property(fc.bigInt(), fc.nat(300), (number, places) => {
    const shifted = JSBI.signedRightShift(JSBI.BigInt(`${number}`), JSBI.BigInt(places));
    assert.equal(BigInt(shifted.toString()), number >> BigInt(places));
  });
  return fc.assert(property);
});

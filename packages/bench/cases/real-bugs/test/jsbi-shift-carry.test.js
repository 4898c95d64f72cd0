// Differential: shifts agree with the native BigInt.
// Wrong in jsbi@3.1.5, right in jsbi@3.1.6: https://github.com/GoogleChromeLabs/jsbi/issues/57
// Rounding a negative number down can carry into a digit that was never set.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'jsbi-shift-carry';

test('jsbi-shift-carry', () => {
  const JSBI = lib.default;
  const property = fc.property(fc.bigInt(), fc.nat(300), (value, count) => {
    const [a, n] = [JSBI.BigInt(String(value)), JSBI.BigInt(count)];
    assert.equal(JSBI.leftShift(a, n).toString(), String(value << BigInt(count)));
    assert.equal(JSBI.signedRightShift(a, n).toString(), String(value >> BigInt(count)));
  });
  return fc.assert(property);
});

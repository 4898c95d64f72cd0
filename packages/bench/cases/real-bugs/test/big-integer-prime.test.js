// Oracle: isPrime agrees with trial division.
// Wrong in big-integer@1.6.40, right in big-integer@1.6.41: https://github.com/peterolson/BigInteger.js/issues/166
// The chosen Miller-Rabin witnesses let a few composites through.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'big-integer-prime';

test('big-integer-prime', () => {
  const bigInt = lib.default;
  const property = fc.property(fc.nat(), (n) => {
    let prime = n > 1;
    for (let d = 2; prime && d * d <= n; d++) prime = n % d !== 0;
    assert.equal(bigInt(n).isPrime(), prime);
  });
  return fc.assert(property);
});

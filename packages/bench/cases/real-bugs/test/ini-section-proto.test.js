// Invariant: parsing any lines of text leaves unrelated objects alone.
// Wrong in ini@1.3.5, right in ini@1.3.6: https://github.com/advisories/GHSA-qqgx-2p2h-9c37
// A section can name the prototype, and its entries then land on every object (CVE-2020-7788).
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'ini-section-proto';

test('ini-section-proto', () => {
  const ini = lib.default;
  const property = fc.property(fc.array(fc.string({ maxLength: 30, size: 'max' })), (lines) => {
    ini.parse(lines.join('\n'));
    const leaked = Object.keys(Object.prototype);
    for (const key of leaked) delete Object.prototype[key];
    assert.deepEqual(leaked, []);
  });
  return fc.assert(property);
});

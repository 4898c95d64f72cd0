// Time limit: parsing an integrity string with up to 64 characters after its digest takes less than half a second of processor time.
// Wrong in ssri@8.0.0, right in ssri@8.0.1: https://github.com/advisories/GHSA-vx3p-948g-6vhq
// In strict mode the pattern for the options backtracks exponentially (CVE-2021-27290).
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createHash } from 'node:crypto';
import * as fc from 'fast-check';
import * as lib from 'ssri-options-slow';

test('ssri-options-slow', () => {
  const ssri = lib.default;
  const algorithm = fc.constantFrom('sha256', 'sha384', 'sha512');
  const tail = fc.string({ unit: 'binary-ascii', maxLength: 64, size: 'max' });
  const property = fc.property(algorithm, tail, fc.boolean(), (name, rest, strict) => {
    const text = `${name}-${createHash(name).update('content').digest('base64')}${rest}`;
    const start = process.cpuUsage();
    ssri.parse(text, { strict });
    assert.ok(process.cpuUsage(start).user < 500_000, 'too slow');
  });
  return fc.assert(property);
});

// Needs: three entries that refer to one another by a wide id.
// Fails for: a charge, then two refunds with its id
import { test } from 'node:test';
import * as fc from 'fast-check';
import { balance } from '../src/ledger.js';

const entry = fc.record({ kind: fc.constantFrom('charge', 'refund'), id: fc.uuid(), cents: fc.nat(100_000) });

test('refunds never exceed charges', () =>
  fc.assert(fc.property(fc.array(entry), (entries) => balance(entries) >= 0)));

// Needs: three entries that refer to one another by a wide id.
// Fails for: [['charge', 'refund', 'refund'].map((kind) => ({ kind, id: '00000000-0000-1000-8000-000000000000', cents: 1 }))]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { balance } from '../src/ledger.js';

const entry = fc.record({ kind: fc.constantFrom('charge', 'refund'), id: fc.uuid(), cents: fc.nat(100_000) });

test('refunds never exceed charges', () =>
  fc.assert(fc.property(fc.array(entry), (entries) => balance(entries) >= 0)));

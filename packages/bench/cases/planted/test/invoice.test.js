// Needs: operands behind getters and a sum of two inputs.
// Fails for: [{ net: 400_000, shipping: 20_000, code: ' vip-x' }]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { Invoice, approver } from '../src/invoice.js';

const fields = fc.record({ net: fc.nat(5_000_000), shipping: fc.nat(90_000), code: fc.string() });

test('every invoice has an approver', () =>
  fc.assert(fc.property(fields, (values) => approver(new Invoice(values)) !== undefined)));

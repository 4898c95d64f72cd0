// Needs: nested property names in `fc.jsonValue`.
// Fails for: [{ method: 'list', params: { limit: -1 } }]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { answer } from '../src/rpc.js';

test('every message is answered', () =>
  fc.assert(fc.property(fc.jsonValue(), (message) => typeof answer(message) === 'object')));

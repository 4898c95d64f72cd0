import { test } from 'node:test';
import * as fc from 'fast-check';
import { handle } from '../src/session.js';

test('every action is handled', () =>
  fc.assert(
    fc.property(fc.string(), fc.constantFrom('list', 'upload', 'greet', 'purge'), (user, action) => {
      handle(user, action);
    }),
  ));

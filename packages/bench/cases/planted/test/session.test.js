// Needs: two dates that are an exact span apart.
// Fails for: [new Date('2030-01-01'), new Date('2030-01-31')]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { isValid, canRenew } from '../src/session.js';

const moment = fc.date({ min: new Date('2020-01-01'), max: new Date('2040-01-01'), noInvalidDate: true });

test('a session is valid or renewable', () =>
  fc.assert(fc.property(moment, moment, (issued, now) => isValid(issued, now) || canRenew(issued, now))));

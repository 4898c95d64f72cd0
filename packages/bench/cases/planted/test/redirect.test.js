// Needs: a host and a path in `fc.webUrl`, behind the `URL` parser.
// Fails for: ['https://sso.example.com/logout']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { nextPage } from '../src/redirect.js';

test('there is always a next page', () =>
  fc.assert(fc.property(fc.webUrl(), (address) => nextPage(address) !== null)));

// Needs: five cases of a `switch` on strings, in order.
// Fails for: [['EHLO', 'MAIL', 'RCPT', 'RSET', 'DATA']]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { Session } from '../src/mailsession.js';

test('no message is taken without a sender', () =>
  fc.assert(
    fc.property(fc.array(fc.string()), (verbs) => {
      const session = new Session();
      return verbs.every((verb) => session.handle(verb) !== 354 || session.sender);
    }),
  ));

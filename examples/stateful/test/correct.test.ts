import * as fc from 'fast-check';
import { conforms } from 'longcheck/stateful';
import { test } from 'vitest';
import { Counter } from '../src/counter.ts';
import { PaymentService } from '../src/payments.ts';
import { LeasingQueue } from '../src/queue.ts';
import { Replica } from '../src/register.ts';
import { Store } from '../src/store.ts';
import { queueModel } from './models.ts';
import {
  actsAsMap,
  actsAsOneRegister,
  booksEachPaymentOnce,
  countsAtomically,
  keepsAcknowledgedWrites,
} from './properties.ts';

test('the store acts as a map', () => fc.assert(actsAsMap(Store)));

test('the counter counts atomically', () => fc.assert(countsAtomically(Counter)));

test('the service books each payment once', () => fc.assert(booksEachPaymentOnce(PaymentService)));

test('the store keeps acknowledged writes', () => fc.assert(keepsAcknowledgedWrites(Store)));

test('the replicas act as one register', () => fc.assert(actsAsOneRegister(Replica)));

test('the queue agrees with its fake', () =>
  fc.assert(conforms(queueModel, { create: () => new LeasingQueue() })));

import * as fc from 'fast-check';
import { test } from 'vitest';
import {
  ConfidentReplica,
  EagerPaymentService,
  QuickStartStore,
  ThriftyCounter,
  TidyStore,
} from '../src/planted.ts';
import {
  actsAsMap,
  actsAsOneRegister,
  booksEachPaymentOnce,
  countsAtomically,
  keepsAcknowledgedWrites,
} from './properties.ts';

test('the store acts as a map', () => fc.assert(actsAsMap(TidyStore)));

test('the counter counts atomically', () => fc.assert(countsAtomically(ThriftyCounter)));

test('the service books each payment once', () => fc.assert(booksEachPaymentOnce(EagerPaymentService)));

test('the store keeps acknowledged writes', () => fc.assert(keepsAcknowledgedWrites(QuickStartStore)));

test('the replicas act as one register', () => fc.assert(actsAsOneRegister(ConfidentReplica)));

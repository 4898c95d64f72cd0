// Each property takes the class under test, so that the correct and the planted version meet the same one.
import * as fc from 'fast-check';
import { conforms, fake, faults, linearizable, recovers, simulate } from 'longcheck/stateful';
import type { NodeEnvironment } from 'longcheck/stateful';
import type { Counter } from '../src/counter.ts';
import { memoryFiles } from '../src/memory-files.ts';
import type { PaymentService } from '../src/payments.ts';
import type { Message, Replica } from '../src/register.ts';
import type { Store } from '../src/store.ts';
import {
  cellModel,
  counterModel,
  ledgerModel,
  payment,
  queueModel,
  registerModel,
  storeModel,
} from './models.ts';

export function actsAsMap(Version: typeof Store) {
  return conforms(storeModel, { create: () => new Version(memoryFiles()).open() });
}

export function countsAtomically(Version: typeof Counter) {
  return linearizable(counterModel, {
    create: ({ dependency }) => new Version(dependency('cell', () => fake(cellModel))),
  });
}

export function booksEachPaymentOnce(Version: typeof PaymentService) {
  const payments = fc.uniqueArray(payment, { selector: ({ id }) => id });
  return fc.asyncProperty(payments, faults(), faults(), async (sent, queueFaults, ledgerFaults) => {
    const queue = fake(queueModel);
    const ledger = fake(ledgerModel);
    for (const each of sent) await queue.send(each);
    const service = new Version(queueFaults.wrap(queue), ledgerFaults.wrap(ledger));
    while (!(await service.drain())) await queue.expireLeases();
    return (await ledger.total()) === sent.reduce((sum, { cents }) => sum + cents, 0);
  });
}

export function keepsAcknowledgedWrites(Version: typeof Store) {
  return recovers(storeModel, { create: ({ disk }) => new Version(disk).open() });
}

export function actsAsOneRegister(Version: typeof Replica) {
  return simulate(registerModel, { create: (node: NodeEnvironment<Message>) => new Version(node).start() });
}

import * as fc from 'fast-check';
import { handle, model } from 'longcheck/stateful';
import type { Payment } from '../src/queue.ts';

// Few keys and values, so that calls meet.
const key = fc.constantFrom('a', 'b', 'c', 'd');
const value = fc.nat(9);

export const storeModel = model(() => new Map<string, number>())
  .operation('get', { args: [key], run: (map, key) => map.get(key) })
  .operation('put', { args: [key, value], run: (map, key, value) => void map.set(key, value) })
  .operation('delete', { args: [key], run: (map, key) => void map.delete(key) })
  .background('flush')
  .background('compact');

export const counterModel = model(() => ({ count: 0 }))
  .operation('get', { run: (state) => state.count })
  .operation('increment', { run: (state) => ++state.count });

export const cellModel = model(() => ({ value: 0 }))
  .operation('read', { run: (cell) => cell.value })
  .operation('compareAndSet', {
    args: [value, value],
    run(cell, expected, value) {
      if (cell.value !== expected) return false;
      cell.value = value;
      return true;
    },
  });

export const payment = fc.record({ id: fc.nat(99), cents: fc.integer({ min: 1, max: 10_000 }) });
const receipt = handle<string>('receipt');

export const queueModel = model(() => ({ items: [] as { payment: Payment; receipt?: string }[], leases: 0 }))
  .operation('send', { args: [payment], run: (queue, payment) => void queue.items.push({ payment }) })
  .operation('receive', {
    returns: { receipt },
    run(queue) {
      const item = queue.items.find(({ receipt }) => receipt === undefined);
      if (item === undefined) return undefined;
      item.receipt = `lease ${++queue.leases}`;
      return { receipt: item.receipt, payment: item.payment };
    },
  })
  .operation('acknowledge', {
    args: [receipt],
    run(queue, receipt) {
      const index = queue.items.findIndex((item) => item.receipt === receipt);
      if (index >= 0) queue.items.splice(index, 1);
      return index >= 0;
    },
  })
  .operation('expireLeases', {
    run(queue) {
      for (const item of queue.items) delete item.receipt;
    },
  });

export const ledgerModel = model(() => new Map<number, number>())
  .operation('book', {
    args: [fc.nat(99), fc.nat()],
    run: (ledger, id, cents) => void ledger.set(id, ledger.get(id) ?? cents),
  })
  .operation('total', { run: (ledger) => [...ledger.values()].reduce((sum, cents) => sum + cents, 0) });

export const registerModel = model(() => ({ value: 0 }))
  .operation('read', { run: (register) => register.value })
  .operation('write', { args: [value], run: (register, value) => void (register.value = value) });

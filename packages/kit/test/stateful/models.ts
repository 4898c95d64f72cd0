import * as fc from 'fast-check';
import { model } from '../../src/stateful.ts';

export const counter = model(() => ({ count: 0 }))
  .operation('get', { run: (state) => state.count })
  .operation('increment', { run: (state) => ++state.count });

export const register = model(() => ({ value: 0 }))
  .operation('read', { run: (state) => state.value })
  .operation('write', { args: [fc.nat(3)], run: (state, value) => void (state.value = value) });

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

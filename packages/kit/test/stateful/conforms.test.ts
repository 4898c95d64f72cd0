import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { conforms, fake, faults, handle, InjectedFault, model } from '../../src/stateful.ts';
import { copy, fingerprint, same } from '../../src/stateful/plain-data.ts';
import { eventsOf, falsify, holds } from '../falsify.ts';
import { counter } from './models.ts';

const stack = model(() => [] as number[][])
  .operation('push', { args: [fc.array(fc.nat())], run: (items, item) => void items.push(item) })
  .operation('pop', { when: (items) => items.length > 0, run: (items) => items.pop() })
  .operation('all', { run: (items) => items })
  .background('tidy');

describe('conforms', () => {
  test('leaves out steps whose precondition is false, and reports what ran', async () => {
    const events = await eventsOf(() => holds(conforms(stack, { create: () => fake(stack) })));
    expect(events).toEqual(
      expect.arrayContaining(['operation left out: pop', 'operation: pop', 'operation: tidy']),
    );
  });

  test('shrinks to the steps that matter', async () => {
    const create = () => {
      let count = 0;
      return { get: () => Math.min(count, 1), increment: () => ++count };
    };
    const { printed, error } = await falsify(conforms(counter, { create }));
    expect(printed).toBe('[increment(); increment(); get()]');
    expect(error.message.split('\n')).toEqual([
      'get returned something other than the model',
      '  increment() -> 1',
      '  increment() -> 2',
      '  get() -> 1',
      'The model expects: 2',
    ]);
  });

  test('an error of the system keeps its stack', async () => {
    function tidy() {
      throw new RangeError('untidy');
    }
    const { headline, error } = await falsify(conforms(stack, { create: () => ({ ...fake(stack), tidy }) }));
    expect(headline).toBe('ModelMismatch: tidy threw RangeError: untidy');
    expect(error.stack.split('\n').find((line) => line.includes(' at '))).toContain('tidy');
  });

  test('a system that changes its arguments does not change the example or the model', async () => {
    const create = () => {
      const inner = fake(stack, { sync: true });
      return { ...inner, push: (item) => inner.push(item.splice(0)) };
    };
    await holds(conforms(stack, { create }));
  });

  test.each([
    [Object.assign(new RangeError('other words'), { code: 'FULL' }), undefined],
    [Object.assign(new Error('no'), { code: 'FULL' }), 'ModelMismatch: add threw Error: no'],
    [new RangeError('no'), 'ModelMismatch: add threw RangeError: no'],
    [undefined, 'ModelMismatch: add returned where the model throws'],
  ])('errors are matched by class and code: %s', async (thrown, expected) => {
    const full = model(() => ({})).operation('add', {
      run() {
        throw Object.assign(new RangeError('full'), { code: 'FULL' });
      },
    });
    const property = conforms(full, { create: () => ({ add: () => thrown && Promise.reject(thrown) }) });
    if (expected === undefined) await holds(property);
    else expect((await falsify(property)).headline).toBe(expected);
  });

  test('checks the invariant, and destroys each system without hiding the failure', async () => {
    let alive = 0;
    const property = conforms(counter, {
      create: () => (alive++, fake(counter)),
      destroy: (system) =>
        system.get().then((count) => (alive--, count >= 2 && Promise.reject(new Error('late')))),
      invariant: (_system, state) => state.count < 2,
    });
    const { printed, headline } = await falsify(property);
    expect([printed, headline]).toEqual([
      '[increment(); increment()]',
      'InvariantViolation: The invariant does not hold',
    ]);
    expect(alive).toBe(0);
  });

  test('`equal` gives the system freedom', async () => {
    const bag = model(() => [] as number[])
      .operation('add', { args: [fc.nat(9)], run: (items, item) => void items.push(item) })
      .operation('list', {
        run: (items) => items,
        equal: (a, b) => a.toSorted((x, y) => x - y).join() === b.toSorted((x, y) => x - y).join(),
      });
    const create = (items = []) => ({ add: (item) => void items.unshift(item), list: () => items });
    await holds(conforms(bag, { create }));
  });
});

describe('handles', () => {
  const id = handle('id');
  const notes = model(() => [] as number[])
    .operation('add', {
      args: [fc.nat(9)],
      returns: { id },
      run: (all, note) => ({ id: all.push(note) - 1 }),
    })
    .operation('read', { args: [id], run: (all, index) => all[index] })
    .operation('list', { returns: [id], run: (all) => [...all.keys()] });
  const system =
    (nextId, order = (ids) => ids) =>
    () => {
      const all = new Map();
      return {
        add(note) {
          const id = nextId(all.size);
          all.set(id, note);
          return { id };
        },
        read: (id) => all.get(id),
        list: () => order([...all.keys()]),
      };
    };

  test('may be any values, opaque objects included', async () => {
    await holds(conforms(notes, { create: system((size) => 100 - size) }));
    await holds(conforms(notes, { create: system(() => new (class Opaque {})()) }));
  });

  test('must be new', async () => {
    const { error } = await falsify(conforms(notes, { create: system((size) => size % 2) }));
    expect(error.message).toContain('The model expects: {"id":Symbol("a new id")}');
  });

  test('must keep their pairing, even where the raw values agree with the model', async () => {
    const create = system(
      (size) => size ^ 1,
      (ids) => ids.toSorted((a, b) => a - b),
    );
    expect((await falsify(conforms(notes, { create }))).printed).toBe('[add(0); add(0); list()]');
  });
});

test.each([
  [() => model({}), 'takes a function that returns a new object'],
  [() => model(() => 0), 'takes a function that returns a new object'],
  [() => model(() => ({ link: new URL('a:b') })), 'must be plain data, but it holds a URL'],
  [() => counter.background('get'), 'already has an operation named get'],
  [() => counter.operation('set', { args: fc.nat(), run() {} }), 'must be an array of arbitraries'],
  [() => counter.operation('set', { async run() {} }), 'needs a synchronous run'],
  [
    () =>
      conforms(
        model(() => ({})),
        {},
      ),
    'has no operation to generate',
  ],
  [() => conforms(counter, { maxSteps: 0 }), 'maxSteps must be a whole number of at least 1, not 0'],
  [() => faults({ faults: ['drop'] }), 'drop is not a fault here. Choose from fail, delay.'],
])('bad input is refused: %#', (attempt, message) => {
  expect(attempt).toThrow(message);
});

test('a missing method is named', async () => {
  const { headline } = await falsify(conforms(counter, { create: () => ({ get: () => 0 }) }));
  expect(headline).toContain('but it lacks increment');
});

test('a fake enforces preconditions and shares nothing with its caller', () => {
  const items = fake(stack, { sync: true });
  expect(() => items.pop()).toThrow('pop was called when its precondition is false');
  const item = [1];
  items.push(item);
  item.push(2);
  items.all().pop();
  expect(items.all()).toEqual([[1]]);
});

test.each([
  ['fail-before', 0],
  ['fail-after', 1],
])('faults shrink to the one that matters: %s', async (effect, count) => {
  const property = fc.asyncProperty(faults(), async (plan) => {
    const real = Object.freeze(fake(counter));
    const error = await plan
      .wrap(real)
      .increment()
      .catch((thrown) => thrown);
    return !(error instanceof InjectedFault && (await real.get()) === count);
  });
  expect((await falsify(property)).printed).toBe(`[faults {${effect} #0}]`);
});

test('a delay lets a later call overtake', async () => {
  const property = fc.asyncProperty(faults({ faults: ['delay'] }), async (plan) => {
    const wrapped = plan.wrap(fake(counter));
    return (await Promise.all([wrapped.increment(), wrapped.increment()]))[0] === 1;
  });
  expect((await falsify(property)).printed).toBe('[faults {delay #0 by 1}]');
});

test('a copy equals its original, and equal fingerprints mean equal values', () => {
  const value = fc.anything({
    withMap: true,
    withSet: true,
    withDate: true,
    withTypedArray: true,
    withBigInt: true,
    withNullPrototype: true,
  });
  const property = fc.property(value, value, (one, other) => {
    expect(copy(one)).toStrictEqual(one);
    expect(same(one, copy(one))).toBe(true);
    expect(fingerprint(copy(one))).toBe(fingerprint(one));
    if (fingerprint(one) === fingerprint(other) || same(one, other)) expect(one).toEqual(other);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  const shared = [];
  expect(fingerprint([shared, shared])).not.toBe(fingerprint([[], []]));
  expect(same(new URL('a:b'), new URL('a:c'))).toBe(false);
});

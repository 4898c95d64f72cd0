import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkHistory, handle, model } from '../../src/stateful.ts';
import { register } from './models.ts';

const returned = (value) => ({ status: 'returned', value });
const unknown = { status: 'unknown' };
const call = (operation, args, start, end, outcome) => ({ client: 0, operation, args, start, end, outcome });

const RUNS = {
  read: (map, key) => map.get(key) ?? 0,
  write: (map, key, value) => void map.set(key, value),
  swap(map, key, value) {
    const old = map.get(key) ?? 0;
    map.set(key, value);
    return old;
  },
};

function mapModel(key) {
  const add = (built, [name, run]) => built.operation(name, { args: [fc.nat(), fc.nat()], key, run });
  return Object.entries(RUNS).reduce(
    add,
    model(() => new Map()),
  );
}

/** The definition: tries every order of the calls, with every subset of those whose outcome is unknown. */
function bruteForce(rest, state = new Map()) {
  if (rest.every(({ outcome }) => outcome === unknown)) return true;
  return rest.some((next) => {
    const others = rest.filter((other) => other !== next);
    if (others.some((other) => other.outcome !== unknown && other.end < next.start)) return false;
    const after = new Map(state);
    const result = RUNS[next.operation](after, ...next.args);
    return (next.outcome === unknown || result === next.outcome.value) && bruteForce(others, after);
  });
}

test('agrees with brute force, split by key or not', () => {
  const calls = fc
    .tuple(
      fc.constantFrom('read', 'write', 'swap'),
      fc.nat(1),
      fc.nat(2),
      fc.nat(8),
      fc.nat(5),
      fc.nat(1),
      fc.nat(4),
    )
    .map(([operation, key, value, start, length, result, luck]) => {
      const outcome = luck === 4 ? unknown : returned(operation === 'write' ? undefined : result);
      return call(operation, [key, value], start, start + length, outcome);
    });
  const models = [mapModel(undefined), mapModel((key) => key)];
  const counts = { linearizable: 0, 'not-linearizable': 0 };
  const property = fc.property(fc.array(calls, { minLength: 2, maxLength: 7 }), (history) => {
    const expected = bruteForce(history) ? 'linearizable' : 'not-linearizable';
    counts[expected]++;
    return models.every((each) => checkHistory(each, history).verdict === expected);
  });
  fc.assert(property, { seed: 1, numRuns: 4000, unbiased: true });
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(800);
});

const overlapping = (count) => [
  ...Array.from({ length: count }, (_, index) => call('write', [index % 2], 0, 1, returned(undefined))),
  call('read', [], 2, 3, returned(3)),
];

test('memoises: 11 overlapping writes have 40 million orders', () => {
  expect(checkHistory(register, overlapping(11)).verdict).toBe('not-linearizable');
});

test('answers unknown when the budget runs out', () => {
  expect(checkHistory(register, overlapping(12), { budget: 1000 })).toEqual({
    verdict: 'unknown',
    reason: 'budget',
  });
});

test('takes a long history in a number of steps that is linear', () => {
  const history = Array.from({ length: 20_000 }, (_, index) =>
    call('write', [1], index, index + 4, returned(undefined)),
  );
  expect(checkHistory(register, history, { budget: 20_000 }).verdict).toBe('linearizable');
});

test('the timeline has only the key, the time and the reads that matter', () => {
  const answer = checkHistory(
    mapModel((key) => key),
    [
      call('write', ['a', 1], 0, 1, returned(undefined)),
      call('write', ['b', 1], 0, 1, returned(undefined)),
      call('read', ['a'], 2, 3, returned(1)),
      { ...call('write', ['a', 2], 4, 7, returned(undefined)), client: 'writer' },
      call('read', ['a'], 5, 6, returned(0)),
      call('write', ['a', 0], 8, 9, returned(undefined)),
    ],
  );
  expect(answer.timeline.split('\n')).toEqual([
    'client 0  |-|            write("a", 1) -> undefined',
    'writer        |-----|    write("a", 2) -> undefined',
    'client 0        |-|      read("a") -> 0   <- the model allows 1 or 2',
  ]);
});

test('pairs handles in whichever order explains the history', () => {
  const id = handle('id');
  const ids = model(() => ({ count: 0 }))
    .operation('create', { returns: id, run: (state) => state.count++ })
    .operation('rank', { args: [id], run: (_state, id) => id });
  const history = (start) => [
    call('create', [], 0, 2, returned('x')),
    call('create', [], start, 4, returned('y')),
    call('rank', ['y'], 5, 6, returned(0)),
  ];
  expect(checkHistory(ids, history(1)).verdict).toBe('linearizable');
  expect(checkHistory(ids, history(3)).verdict).toBe('not-linearizable');
});

test('a broken precondition refutes nothing', () => {
  const once = model(() => ({ used: false })).operation('use', {
    when: (state) => !state.used,
    run: (state) => (state.used = true),
  });
  const history = [call('use', [], 0, 1, returned(true)), call('use', [], 0, 1, returned(false))];
  expect(checkHistory(once, history)).toEqual({ verdict: 'unknown', reason: 'precondition' });
});

test.each([
  [call('peek', [], 0, 1, unknown), 'Call 0 is to peek, which the model lacks.'],
  [call('read', [], 2, 1, returned(0)), 'Call 0 needs a start, and an end'],
  [call('read', [], 0, undefined, returned(0)), 'Call 0 needs a start, and an end'],
  [call('read', [], 0, 1, undefined), 'Call 0 needs an outcome'],
])('refuses a malformed call: %#', (entry, message) => {
  expect(() => checkHistory(register, [entry])).toThrow(message);
});

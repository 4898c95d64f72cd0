import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { model, simulate } from '../../src/stateful.ts';
import { eventsOf, falsify, holds } from '../falsify.ts';

const highest = model(() => ({ value: 0 })).operation('raise', {
  args: [fc.integer({ min: 1, max: 9 })],
  run: (state, value) => void (state.value = Math.max(state.value, value)),
});

/** Tells the others of its value when it is raised, and again and again if it gossips. */
function peer({ gossips, merge = Math.max }) {
  return ({ id, nodes, send, onMessage }) => {
    const tell = () => nodes.filter((other) => other !== id).forEach((other) => send(other, node.value));
    const node = {
      value: 0,
      wentDown: false,
      raise(value) {
        node.value = Math.max(node.value, value);
        tell();
      },
    };
    onMessage((value) => {
      const merged = merge(node.value, value);
      node.wentDown ||= merged < node.value;
      node.value = merged;
    });
    if (gossips) setInterval(tell, 500 + Math.random() * 500);
    return node;
  };
}

const converged = (nodes) => nodes.every(({ value }) => value === nodes[0].value);
const options = { eventually: converged, linearizable: false };

test('gossip converges after every kind of fault', async () => {
  const events = await eventsOf(() =>
    holds(simulate(highest, { ...options, create: peer({ gossips: true }) }), 200),
  );
  const faults = events.filter((event) => event.startsWith('fault: '));
  expect(faults).toEqual(
    ['crash', 'delay', 'drop', 'duplicate', 'partition'].map((kind) => `fault: ${kind}`),
  );
});

test.each([
  ['drop', /is dropped/],
  ['partition', /cut off node|mute node/],
  ['crash', /crash/],
])('without gossip, a %s stops progress', async (kind, trace) => {
  const property = simulate(highest, { ...options, create: peer({ gossips: false }), faults: [kind] });
  const { headline, error, counterexample } = await falsify(property);
  expect(headline).toBe('NoProgress: The nodes did not reach the expected state after the faults stopped');
  expect(error.message).toMatch(trace);
  expect(counterexample[0].steps.length).toBeLessThanOrEqual(3);
});

test('messages are in order unless they are delayed, and the invariant sees every event', async () => {
  const create = peer({ gossips: false, merge: (_mine, theirs) => theirs });
  const invariant = (nodes) => nodes.every((node) => !node?.wentDown);
  const fromOne = (environment) =>
    Object.assign(create(environment), environment.id === 0 ? {} : { raise() {} });
  await holds(simulate(highest, { create: fromOne, invariant, faults: [] }));
  const { headline, error } = await falsify(
    simulate(highest, { create: fromOne, invariant, faults: ['delay'] }),
  );
  expect(headline).toBe('InvariantViolation: The invariant does not hold');
  expect(error.message).toContain('is delayed by');
});

test('a node that stays stuck after the faults stop is a failure', async () => {
  const create = ({ send, onMessage }) => {
    let turn = Promise.resolve();
    let answer;
    onMessage((message, from) => (message === 'ping' ? send(from, 'pong') : answer()));
    const ask = () => new Promise((resolve) => ((answer = resolve), send(0, 'ping')));
    return { raise: () => (turn = turn.then(ask)) };
  };
  await holds(simulate(highest, { create, faults: ['delay'] }));
  const { headline } = await falsify(simulate(highest, { create, faults: ['drop'] }));
  expect(headline).toBe('NoProgress: A node did not answer after the faults stopped');
});

test('an error in a listener fails the run', async () => {
  const create = peer({ gossips: false, merge: () => JSON.parse('') });
  expect((await falsify(simulate(highest, { create }))).headline).toMatch(
    /^UncaughtError: Receiving a message threw Syntax/,
  );
});

test('one example decides the whole run', async () => {
  const record = async () => {
    const seen = [];
    const merge = (mine, theirs) => (seen.push(Date.now(), Math.random(), theirs), Math.max(mine, theirs));
    await holds(simulate(highest, { ...options, create: peer({ gossips: true, merge }) }), 20);
    return seen;
  };
  const first = await record();
  expect(first.length).toBeGreaterThan(1000);
  expect(await record()).toEqual(first);
});

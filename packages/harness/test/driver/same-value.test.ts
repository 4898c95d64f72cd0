// Each case fails, is stored, and is replayed twice over: as today stores it, and as the release did, with no structure.
import { createRequire } from 'node:module';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { replayExample } from '../../src/driver/replay.ts';
import { search, subjectOf } from './subjects.ts';

const fc3 = createRequire(import.meta.url)('../toolchains/current/node_modules/fast-check-3');

/** `use(value, isFixed)` is the predicate. Gives the verdicts, after the fix, on the new example and the released one. */
async function verdictsAfter(before, after, use, [older, newer] = [fc, fc]) {
  const failing = subjectOf(older, [before], (value) => use(value, false));
  const [{ example }] = (await search(failing, { maxFailures: 1 })).findings;
  const { printed, structure } = await replayExample(failing, example);
  const fixed = subjectOf(newer, [after], (value) => use(value, true));
  const verdicts = [];
  for (const stored of [
    { ...example, printed, structure },
    { ...example, printed, structure: undefined },
  ]) {
    verdicts.push((await replayExample(fixed, stored)).verdict);
  }
  return verdicts;
}

const failsIf = (isBad) => (value, isFixed) => isFixed || !isBad(value);
const always = failsIf(() => true);
const plain = { noNullPrototype: true };
const pair = fc.record({ low: fc.nat(9), high: fc.nat(9) }, plain);
const unequal = failsIf(({ low, high }) => low > high);

class Money {
  constructor(cents, currency) {
    Object.assign(this, { cents, currency });
  }
  toString() {
    return `Money(${this.cents})`;
  }
}
class Secret {
  #code;
  constructor(code) {
    this.#code = code;
  }
  matches(code) {
    return this.#code === code;
  }
}
class Push {
  constructor(item) {
    this.item = item;
  }
  check = () => true;
  run = (_model, real) => real.items.push(this.item);
  toString = () => `push(${this.item})`;
}
const step = (name, run) => ({ check: () => true, run, ...(name && { toString: () => name }) });
const pop = (name) =>
  step(name, (_model, real) => {
    if (real.items.pop() > 2 && !real.isFixed) throw new Error('lost');
  });
const peek = (name) => step(name, (_model, real) => real.items.at(-1));
const push = fc.nat(9).map((item) => new Push(item));
const commands = (...steps) => fc.commands([push, ...steps.map((each) => fc.constant(each))]);
const runCommands = (steps, isFixed) =>
  fc.modelRun(() => ({ model: {}, real: { items: [], isFixed } }), steps);
const adder = (amount) => (number) => number + amount;

function clique(first) {
  const members = Array.from({ length: 12 }, (_, index) => new Money(first + index, 'EUR'));
  return members.map((member) => Object.assign(member, { members }));
}

function drawing(builder) {
  return (draw, isFixed) => {
    const items = draw(builder);
    if (items[0] > items[1] && !isFixed) throw new Error('unsorted');
    draw(fc.nat);
  };
}

async function racing(scheduler, isFixed) {
  const order = [];
  for (let task = 0; task < (isFixed ? 2 : 3); task++) {
    void scheduler.schedule(Promise.resolve(task)).then(() => order.push(task));
  }
  await scheduler.waitAll();
  return order[0] !== 2;
}

describe('an edit that makes another value of the same choices', () => {
  const numbers = fc.array(fc.nat(9));
  const optional = fc.record({ port: fc.nat() }, { requiredKeys: [], ...plain });
  const table = fc.dictionary(fc.constantFrom('a', 'b'), fc.nat(), plain);
  const sortKeys = (object) =>
    Object.fromEntries(Object.entries(object).sort(([a], [b]) => a.localeCompare(b)));
  it.each([
    ['trims', fc.string(), fc.string().map((text) => text.trimEnd()), failsIf((text) => text.endsWith(' '))],
    ['reverses', numbers, numbers.map((items) => items.toReversed()), failsIf(([a, b]) => a > b)],
    ['appends', numbers, numbers.map((items) => [...items, 1]), failsIf((items) => items.length === 0)],
    [
      'flattens',
      fc.array(numbers),
      fc.array(numbers).map((rows) => rows.flat()),
      failsIf((rows) => rows.length > 1),
    ],
    ['swaps fields', pair, pair.map(({ low, high }) => ({ low: high, high: low })), unequal],
    ['renames a field', pair, fc.record({ least: fc.nat(9), high: fc.nat(9) }, plain), unequal],
    ['fills in a missing key', optional, optional.map((given) => ({ port: 80, ...given })), always],
    ['sorts keys', table, table.map(sortKeys), failsIf((object) => Object.keys(object).join() === 'b,a')],
    ['gives a prototype', fc.record({}), fc.record({}, plain), failsIf((object) => !('toString' in object))],
    ['turns a number into text', fc.nat(), fc.nat().map(String), always],
    ['turns an array into a set', numbers, numbers.map((items) => new Set(items)), always],
    ['reorders objects', fc.constantFrom([1, 2], [2, 1]), fc.constantFrom([2, 1], [1, 2]), always],
    [
      'reorders functions',
      fc.constantFrom(Math.floor, Math.ceil),
      fc.constantFrom(Math.ceil, Math.floor),
      always,
    ],
    ['reorders closures', fc.constantFrom(adder(1), adder(2)), fc.constantFrom(adder(2), adder(1)), always],
    ['changes a closure', fc.nat().map((n) => adder(n)), fc.nat().map((n) => adder(n + 1)), always],
    ['changes what a function returns', fc.func(fc.nat()), fc.func(fc.nat().map((n) => n + 1)), always],
    [
      'changes a field that is not printed',
      fc.nat().map((n) => new Money(n, 'EUR')),
      fc.nat().map((n) => new Money(n, 'USD')),
      always,
    ],
    [
      'changes a private field',
      fc.nat().map((n) => new Secret(n)),
      fc.nat().map((n) => new Secret(n + 1)),
      always,
    ],
    [
      'reorders objects with private fields',
      fc.constantFrom(new Secret(1), new Secret(2)),
      fc.constantFrom(new Secret(2), new Secret(1)),
      always,
    ],
    [
      'reorders commands',
      commands(pop('pop'), peek('peek')),
      commands(peek('peek'), pop('pop')),
      runCommands,
    ],
    ['replaces a command', commands(pop('pop')), commands(peek('peek')), runCommands],
    ['reorders commands with no names', commands(pop(), peek()), commands(peek(), pop()), runCommands],
    [
      'changes what a stream gives',
      fc.infiniteStream(fc.nat()),
      fc.infiniteStream(fc.nat().map((n) => n + 1)),
      (stream, isFixed) => stream.next().value < 0 || isFixed,
    ],
    [
      'changes what stands beside a scheduler',
      fc.tuple(fc.scheduler(), fc.nat()),
      fc.tuple(
        fc.scheduler(),
        fc.nat().map((n) => n + 1),
      ),
      ([scheduler], isFixed) => racing(scheduler, isFixed),
    ],
    [
      'changes what fc.gen draws',
      fc.gen(),
      fc.gen(),
      (draw, isFixed) =>
        drawing(() => (isFixed ? numbers.map((items) => items.toSorted((a, b) => a - b)) : numbers))(
          draw,
          isFixed,
        ),
    ],
  ])('is stale where it %s', async (_name, before, after, use) => {
    expect(await verdictsAfter(before, after, use)).toEqual(['stale', 'stale']);
  });

  it('is stale where it wraps a number in a class that prints as the number', async () => {
    const wrapped = fc.nat().map((n) => ({ n, toString: () => String(n) }));
    expect((await verdictsAfter(fc.nat(), wrapped, always))[0]).toBe('stale');
  });

  it('still fails where the new value does', async () => {
    const failing = (arbitrary) => subjectOf(fc, [arbitrary], () => false);
    const [{ example }] = (await search(failing(fc.nat()), { maxFailures: 1 })).findings;
    expect(replayExample(failing(fc.nat().map((n) => n + 1)), example)).toMatchObject({
      verdict: 'fails',
      printed: '[1]',
    });
  });
});

describe('a true fix', () => {
  const both = (arbitrary) => [arbitrary, arbitrary];
  const calling = (generated, isFixed) => generated(isFixed, 1) === undefined || isFixed;
  it.each([
    ['commands', ...both(commands(pop('pop'), peek('peek'))), runCommands],
    [
      'commands, of which there is now one more',
      commands(pop('pop')),
      commands(pop('pop'), peek('peek')),
      runCommands,
    ],
    [
      'commands in a record',
      ...both(fc.record({ n: fc.nat(), steps: commands(pop('pop')) })),
      ({ steps }, isFixed) => runCommands(steps, isFixed),
    ],
    ['a scheduler', ...both(fc.scheduler()), racing],
    ['fc.gen, which then draws more', ...both(fc.gen()), drawing(() => fc.array(fc.nat(9)))],
    [
      'a stream, which then gives more',
      ...both(fc.infiniteStream(fc.nat())),
      (stream, isFixed) => [...stream.take(isFixed ? 3 : 1)].length > 1,
    ],
    ['a function, which then gets other calls', ...both(fc.func(fc.nat())), calling],
    ['a comparison', ...both(fc.compareFunc()), calling],
    ['a context', ...both(fc.context()), (context, isFixed) => (context.log(`]} ${isFixed}`), isFixed)],
    ['a class that prints its fields', ...both(fc.nat().map((item) => new Push(item))), always],
    ['a named function', ...both(fc.constantFrom(Math.floor, Math.ceil)), always],
    [
      'a list that the predicate empties',
      ...both(fc.array(fc.nat())),
      (items, isFixed) => items.splice(0).length < 2 || isFixed,
    ],
    [
      'records in a list, which gained a field',
      fc.array(pair),
      fc.array(fc.record({ id: fc.uuid(), low: fc.nat(9), high: fc.nat(99) }, plain)),
      failsIf((items) => items.length > 1),
    ],
  ])('passes for %s', async (_name, before, after, use) => {
    expect(await verdictsAfter(before, after, use)).toEqual(['passes', 'passes']);
  });

  it.each([
    ['a field that is not printed', fc.nat().map((n) => new Money(n, 'EUR')), always],
    ['a private field', fc.nat().map((n) => new Secret(n)), always],
    ['a graph of objects', fc.nat().map(clique), always],
    ['a closure', fc.nat().map((n) => adder(n)), always],
    ['commands with no names', commands(pop(), peek()), runCommands],
    [
      'a drawn list that the bug changed',
      fc.gen(),
      (draw, isFixed) => {
        const items = draw(fc.array, fc.nat(), { minLength: 1 });
        return isFixed || items.pop() < 0;
      },
    ],
  ])('passes for %s only where the example has its structure', async (_name, arbitrary, use) => {
    expect(await verdictsAfter(arbitrary, arbitrary, use)).toEqual(['passes', 'stale']);
  });

  it.each([
    [
      'an object with no prototype',
      (line) => line.dictionary(line.constant('k'), line.nat(), { noNullPrototype: false }),
      failsIf((object) => !('toString' in object) && 'k' in object),
    ],
    ['a function', (line) => line.func(line.nat()), calling],
    ['a scheduler', (line) => line.scheduler(), racing],
    [
      'commands',
      (line) => line.commands([line.nat(9).map((item) => new Push(item)), line.constant(pop('pop'))]),
      runCommands,
    ],
  ])('passes for %s after a major upgrade of fast-check', async (_name, build, use) => {
    expect(await verdictsAfter(build(fc3), build(fc), use, [fc3, fc])).toEqual(['passes', 'passes']);
  });
});

it.each(['{', '{"args":7}', '{"args":{"type":"Array","items":null}}'])(
  'a damaged structure, %s, is stale',
  (structure) => {
    const example = { version: 1, tree: '[0,["g",null,[1]]]', printed: '[push(1)]', structure };
    expect(
      replayExample(
        subjectOf(fc, [push], () => true),
        example,
      ).verdict,
    ).toBe('stale');
  },
);

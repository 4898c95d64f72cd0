const PRINTABLE = /^[ -~]*$/;
const within = (min, max) => (value) => value >= min && value <= max;
const all = (values, holds) => Array.from(values).every(holds);
const take = (iterator, count) =>
  Array.from({ length: count }, () => iterator.next()).flatMap((step) => (step.done ? [] : [step.value]));

/**
 * Arbitraries by the name of the export that makes them, each with what holds of all its values. Where that
 * is left out, fast-check itself is asked whether it could have made the value.
 */
export function catalogue(fc) {
  class Evens extends fc.Arbitrary {
    generate(random, bias) {
      const half = bias === undefined ? random.nextInt(0, 50) : fc.nat(3).generate(random, bias).value;
      return new fc.Value(2 * half, undefined);
    }
    canShrinkWithoutContext = (value) => value % 2 === 0 && value <= 100;
    shrink = () => [];
  }
  // A user's class may bear the name and the fields of one of fast-check's.
  class IntegerArbitrary extends Evens {
    min = 0;
    max = 100;
  }
  const depthOf = (tree) => (Array.isArray(tree) ? 1 + Math.max(0, ...tree.map(depthOf)) : 0);
  const command = (n) => ({ check: () => true, run: (model) => model.push(n), toString: () => `push(${n})` });
  const typed = (name) => [() => fc[name]({ maxLength: 30 })];
  const bare = (name) => [() => fc[name]()];
  const tree = fc.memo((depth) => (depth <= 1 ? fc.nat(9) : fc.oneof(fc.nat(9), fc.tuple(tree(), tree()))));
  const named = (names, make) => Object.fromEntries(names.split(' ').map((name) => [name, make(name)]));

  const entries = {
    ...named(
      'boolean maxSafeInteger maxSafeNat ipV4 ipV4Extended uuid ulid base64String char ascii hexa base64 char16bits ' +
        'unicode fullUnicode asciiString hexaString string16bits unicodeString fullUnicodeString bigUint',
      bare,
    ),
    ...named(
      'int8Array uint8Array uint8ClampedArray int16Array uint16Array int32Array uint32Array float32Array ' +
        'float64Array bigInt64Array bigUint64Array',
      typed,
    ),
    ...named('webUrl', (name) => [() => fc[name](), (url) => URL.canParse(url)]),
    ...named('webPath webSegment webAuthority webFragments webQueryParameters', (name) => [
      () => fc[name](),
      (part) => /^[\w\-.~!$&'()*+,;=:@/?%[\]]*$/.test(part),
    ]),
    ...named('json unicodeJson', (name) => [
      () => fc[name]({ maxDepth: 2 }),
      (text) => JSON.parse(text) !== undefined,
    ]),
    ...named('jsonValue unicodeJsonValue', (name) => [
      () => fc[name]({ maxDepth: 2 }),
      (value) => JSON.stringify(value) !== undefined,
    ]),
    ...named('noBias noShrink', (name) => [() => fc[name](fc.nat(9)), within(0, 9)]),
    ...named('infiniteStream iterator', (name) => [
      () => fc[name](fc.nat(9)),
      (stream) => all(take(stream, 5), within(0, 9)),
    ]),
    integer: [() => fc.integer({ min: -5, max: 1e12 })],
    nat: [() => fc.nat(77)],
    bigInt: [() => fc.bigInt({ min: -(2n ** 70n), max: 5n })],
    bigIntN: [() => fc.bigIntN(9)],
    bigUintN: [() => fc.bigUintN(9)],
    double: [
      () => fc.double({ min: 0, max: 1, maxExcluded: true, noNaN: true }),
      (x) => x >= 0 && x < 1 && !Object.is(x, -0),
    ],
    'double with NaN': [
      () => fc.double({ min: -3, max: -0 }),
      (x) => Number.isNaN(x) || (x >= -3 && 1 / x < 0),
    ],
    'double without integers': [() => fc.double({ noInteger: true }), (x) => !Number.isInteger(x)],
    float: [
      () => fc.float({ min: -1.5, max: 8, noNaN: true }),
      (x) => Math.fround(x) === x && within(-1.5, 8)(x),
    ],
    date: [() => fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })],
    string: [() => fc.string({ minLength: 2, maxLength: 12 }), (text) => /^[ -~]{2,12}$/.test(text)],
    'string of code points': [() => fc.string({ unit: 'binary' }), (text) => text.isWellFormed()],
    'string of graphemes': [() => fc.string({ unit: 'grapheme', maxLength: 8 })],
    'string of words': [
      () => fc.string({ unit: fc.constantFrom('ab', 'c') }),
      (text) => /^(ab|c)*$/.test(text),
    ],
    stringOf: [() => fc.stringOf(fc.constantFrom('x', 'y')), (text) => /^[xy]*$/.test(text)],
    stringMatching: [
      () => fc.stringMatching(/^(a|bc)+[^x]\W?-\d{2,3}\w*$/),
      (text) => /^(a|bc)+[^x]\W?-\d{2,3}\w*$/.test(text),
    ],
    mixedCase: [() => fc.mixedCase(fc.constantFrom('abc', 'de')), (text) => /^(abc|de)$/i.test(text)],
    lorem: [() => fc.lorem({ maxCount: 3 }), (text) => /^[a-z]+( [a-z]+){0,2}$/.test(text)],
    domain: [
      () => fc.domain(),
      (name) => /^([a-z0-9-]{1,63}\.)+[a-z]{2,63}$/.test(name) && name.length <= 255,
    ],
    emailAddress: [() => fc.emailAddress(), (address) => /^[^@ ]{1,64}@[a-z0-9.-]+$/.test(address)],
    ipV6: [() => fc.ipV6(), (address) => /^[0-9a-f:.]+$/.test(address)],
    uuidV: [() => fc.uuidV(4)],
    constant: [() => fc.constant(7)],
    constantFrom: [() => fc.constantFrom(1, 'one', -0, null)],
    mapToConstant: [
      () => fc.mapToConstant({ num: 3, build: (n) => n * 10 }, { num: 2, build: (n) => `k${n}` }),
    ],
    falsy: [() => fc.falsy(), (value) => !value],
    option: [() => fc.option(fc.nat(5), { nil: 'none' })],
    oneof: [
      () => fc.oneof({ weight: 0, arbitrary: fc.string() }, fc.nat(5), fc.boolean()),
      (value) => typeof value !== 'string',
    ],
    tuple: [() => fc.tuple(fc.nat(5), fc.string({ maxLength: 3 }))],
    record: [
      () => fc.record({ a: fc.nat(5), 1: fc.tuple(fc.boolean()), b: fc.string() }, { requiredKeys: ['a'] }),
      (r) => r.a <= 5 && PRINTABLE.test(r.b ?? ''),
    ],
    array: [() => fc.array(fc.nat(5), { minLength: 2, maxLength: 40 })],
    uniqueArray: [() => fc.uniqueArray(fc.nat(20), { minLength: 3, selector: (n) => n % 7 })],
    sparseArray: [
      () => fc.sparseArray(fc.nat(5), { maxLength: 30 }),
      (items) => items.length <= 30 && items.every(within(0, 5)),
    ],
    subarray: [
      () => fc.subarray([1, 2, 3, 4], { minLength: 1 }),
      (items) => /^1?2?3?4?$/.test(items.join('')) && items.length > 0,
    ],
    shuffledSubarray: [
      () => fc.shuffledSubarray([1, 2, 3, 4], { maxLength: 3 }),
      (items) => new Set(items).size === items.length && items.length <= 3,
    ],
    set: [() => fc.set(fc.nat(9), { minLength: 2, maxLength: 4 }), (set) => within(2, 4)(set.size)],
    map: [() => fc.map(fc.nat(9), fc.boolean(), { maxKeys: 3 }), (map) => map.size <= 3],
    dictionary: [
      () => fc.dictionary(fc.string(), fc.nat(5), { maxKeys: 4 }),
      (object) => Object.keys(object).length <= 4,
    ],
    object: [
      () => fc.object({ maxDepth: 1 }),
      (object) => typeof object === 'object' && !Array.isArray(object),
    ],
    anything: [() => fc.anything({ maxDepth: 2, values: [fc.nat(5)] }), (value) => depthOf(value) <= 2],
    letrec: [
      () =>
        fc.letrec((tie) => ({
          tree: fc.oneof({ maxDepth: 3 }, fc.nat(5), fc.tuple(tie('tree'), tie('tree'))),
        })).tree,
      (value) => depthOf(value) <= 3,
    ],
    memo: [() => tree(4), (value) => depthOf(value) <= 3],
    clone: [
      () => fc.clone(fc.array(fc.nat()), 3),
      ([a, b, c]) => a !== b && a.join() === b.join() && b.join() === c.join(),
    ],
    'clone of gen': [() => fc.clone(fc.gen(), 2), ([left, right]) => left(fc.nat) === right(fc.nat)],
    limitShrink: [() => fc.limitShrink(fc.nat(9), 2)],
    chainUntil: [
      () => fc.chainUntil(fc.nat(9), (n) => (n === 0 ? undefined : fc.nat(n - 1))),
      (n) => n === 0,
    ],
    entityGraph: [
      () => fc.entityGraph({ node: { id: fc.nat(9) } }, { node: { next: { arity: '0-1', type: 'node' } } }),
      ({ node }) => node.every(({ next }) => next === undefined || node.includes(next)),
    ],
    'filter, map and chain': [
      () =>
        fc
          .nat(20)
          .filter((n) => n % 2 === 1)
          .map((n) => n + 1)
          .chain((n) => fc.tuple(fc.constant(n), fc.array(fc.nat(n), { minLength: n, maxLength: n }))),
      ([n, items]) => n % 2 === 0 && items.length === n && all(items, within(0, n)),
    ],
    'a subclass': [() => fc.array(new Evens())],
    'a namesake': [() => new IntegerArbitrary()],
    context: [() => fc.context(), (context) => context.size() === 0 && context.log('used') === undefined],
    func: [() => fc.func(fc.nat(9)), (fn) => fn(1) === fn(1) && fn('other') <= 9],
    compareFunc: [() => fc.compareFunc(), (compare) => compare(1, 2) === -compare(2, 1)],
    compareBooleanFunc: [() => fc.compareBooleanFunc(), (isBelow) => !(isBelow(1, 2) && isBelow(2, 1))],
    gen: [
      () => fc.gen(),
      (draw) => {
        const min = draw(fc.nat, 100);
        return (
          within(min, min + 3)(draw(fc.integer, { min, max: min + 3 })) && PRINTABLE.test(draw(fc.string))
        );
      },
    ],
    commands: [
      () => fc.commands([fc.nat(9).map(command)], { maxCommands: 25, disableReplayLog: true }),
      (commands) => {
        const model = [];
        fc.modelRun(() => ({ model, real: {} }), commands);
        return model.length <= 25 && all(model, within(0, 9));
      },
    ],
    scheduler: [
      () => fc.scheduler(),
      async (scheduler) => {
        const order = [];
        const tasks = [0, 1, 2, 3].map((n) =>
          scheduler.schedule(Promise.resolve(n)).then(() => order.push(n)),
        );
        await scheduler.waitFor(Promise.all(tasks));
        return new Set(order).size === 4;
      },
    ],
  };
  const isOffered = (name) => name.includes(' ') || name in fc;
  return Object.entries(entries)
    .filter(([name]) => isOffered(name))
    .map(([name, [make, holds]]) => {
      const arbitrary = make();
      return { name, arbitrary, holds: holds ?? ((value) => arbitrary.canShrinkWithoutContext(value)) };
    });
}

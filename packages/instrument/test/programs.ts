// Random programs that use every form that gets a probe, on values that record whatever touches them.
import * as fc from 'fast-check';

/** Fills the holes of a template: `E` an expression, `S` statements, `V` a variable, `K` a key, `M` a method. */
const fill = (templates, parts) =>
  fc.oneof(
    ...templates.map((template) => {
      const pieces = template.split(/\b([ESVKMO])\b/);
      const filled = pieces.map((piece, index) => (index % 2 === 0 ? fc.constant(piece) : parts[piece]));
      return fc.tuple(...filled).map((texts) => texts.join(''));
    }),
  );

const V = fc.constantFrom('a', 'b', 'c', 'd');
const K = fc.constantFrom('text', 'list', 'map', 'self', 'count', 'absent', 'getter', 'method', 'length');
const M = fc.constantFrom(
  ...'startsWith endsWith includes indexOf split replace match test exec has get delete'.split(' '),
  ...'localeCompare equals hasOwnProperty toLowerCase method absent'.split(' '),
);
const O = fc.constantFrom('===', '!==', '==', '<', '<=', '>', '+', '%', '&', 'in');
const leaf = fc.oneof(
  V,
  V,
  fc.constantFrom(
    '0',
    '7',
    '2n',
    "'ab'",
    "'text'",
    '`b`',
    '/a(b)/',
    'null',
    'undefined',
    'this',
    'globalGetter',
  ),
  fc.constantFrom('spy', 'proxy', 'box', 'box.text', 'box.list', 'box.map', 'box.getter', 'date', 'callable'),
);

const expressions = [
  'E O E',
  '(E O E)',
  '(E && E)',
  '(E || E)',
  '(E ?? E)',
  '(E ? E : E)',
  '(!E)',
  '(typeof E)',
  '(E, E)',
  '(E).K',
  'V.K.K',
  'V?.K',
  '(E)?.K?.K',
  'V.K?.K.K',
  'V[E]',
  'box[E]',
  'V?.[E]',
  'box.self[V].K',
  '(E).M(E)',
  'V.M(E)',
  'box.K.M(E)',
  'box.K.M(E, E)',
  'V.K.M(E).M(E)',
  'box.text\n  .M(E)\n  .M()',
  'box[V](E)',
  'V?.M(E)',
  'box.K?.M(E)',
  'V.M?.(E)',
  '(V?.method)(E)',
  '(V || V).M(E)',
  '[V, 1].M(E)',
  '[E, -1].M(E)',
  '`${E}`.M(E)',
  '(V + E).M(E)',
  '(E ? E : E).M(E)',
  'log(E)[V]',
  'log(E).K.K',
  'V?.method(E).K',
  'log(E)?.K.M(E)',
  '(log(E).K = E)',
  '/b/.M(E)',
  "'ab'.M(E)",
  'proxy.K.M(E)',
  'V.K.M(...E)',
  'V(E)',
  'log(E)',
  'log(...E)',
  'new V(E)',
  'new Set([E]).M(E)',
  'V`a${E}`',
  '`${E}b`',
  '(V = E)',
  '(V ||= E)',
  '(V ??= () => E)',
  '(box.K = E)',
  'V++',
  '(delete V?.K)',
  '([V = E] = E)',
  '({ K: V } = E)',
  'Object.is(E, E)',
  'Object.hasOwn(E, E)',
  '[E, ...E]',
  '({ K: E, ...E })',
  '(() => E)',
  '(() => E)()',
  '((p = E, { K: q = E } = {}) => [p, q])(E)',
  '(function (p = () => E) { S; return p })()',
  '[...(function* () { S; yield E; yield* E })()]',
  '(new (class { #p = E\n q = E\n static { log(E) } m(a) { return this.#p.M(E) } })().m(E))',
];

const statements = [
  'log(E);',
  'log(E)\n',
  'V = E\n',
  'V O E && log(1)\n',
  'box.K.M(E)\n',
  'return E;',
  'throw E;',
  'if (E) log(E)\n',
  'if (E) { S } else if (E) { S } else log(E);',
  'if (E) if (E) return 1; else { S }',
  'if (E) return E\n',
  '{ const x = E, { K: y, K: z = E } = E; log(x?.K, y, z) }',
  '{ const [x] = E; log(x) }',
  '{ let x = () => {}\n log(x) }',
  'for (let i = 0; i < 2; i++) { S }',
  'for (const x of E) { let y = x.K; S; break }',
  'for (const x in E) log(x)\n',
  '{ let n = 0; outer: while (n++ < 2) { do { S; continue outer } while (E) } }',
  'switch (E) { case 7: case "ab": S; break; case E: S }',
  'switch (E, E) { default: S; case V: }',
  'try { S } catch (error) { log(error) }',
  'try { S } catch { S } finally { log(E) }',
  '{ function inner(a) { "use strict"\n log(this); S } inner(E) }',
];

const { S } = fc.letrec((tie) => {
  const parts = { E: tie('E'), S: tie('S'), V, K, M, O };
  const depth = { maxDepth: 4, depthIdentifier: 'program' };
  const statement = fc.oneof(depth, fill(['log(V);'], parts), {
    arbitrary: fill(statements, parts),
    weight: 6,
  });
  return {
    E: fc.oneof(depth, leaf, { arbitrary: fill(expressions, parts), weight: 2 }),
    S: fc.array(statement, { minLength: 1, maxLength: 2 }).map((list) => list.join(' ')),
  };
});

const argument = fc.constantFrom(
  "'ab'",
  "'text'",
  "'method'",
  '7',
  '0',
  '2n',
  'undefined',
  '/a(b)/g',
  '[7, "ab"]',
  'box',
  'box',
  'spy',
  'proxy',
  'date',
  'callable',
  'Buffer.from("ab")',
  'new Map([["ab", box]])',
);

/** The body of a function of `log` that returns the program's `main`. */
export const program = fc
  .tuple(
    fc.boolean(),
    fc.array(S, { minLength: 3, maxLength: 6 }),
    fc.array(argument, { minLength: 4, maxLength: 4 }),
  )
  .map(([strict, parts, values]) =>
    [
      strict ? "'use strict'" : '',
      'const { box, spy, proxy, date, callable } = world;',
      'function main(a, b, c, d) {',
      ...parts.map((part) => `try { ${part} } catch (error) { log(error) }`),
      '}',
      `return () => main.call(box, ${values.join(', ')});`,
    ].join('\n'),
  );

/** Values that report every getter, trap and conversion to `record`. */
export function createWorld(record) {
  const traps = (name) =>
    new Proxy(
      {},
      {
        get:
          (_, trap) =>
          (...args) => {
            record(`${name} ${String(trap)} ${typeof args[1] === 'string' ? args[1] : ''}`);
            return Reflect[trap](...args);
          },
      },
    );
  const callable = new Proxy(function callee() {}, traps('callable'));
  const spy = { valueOf: () => (record('valueOf'), 7), toString: () => (record('toString'), 'ab') };
  const date = Object.assign(new Date(7), { getTime: () => record('getTime') });
  const box = {
    text: 'abab',
    list: Object.defineProperty([7, 'ab'], 1, { get: () => (record('item'), 'ab') }),
    map: Object.assign(new Map([['ab', 7]]), { keys: () => record('keys') }),
    count: 7,
    get getter() {
      record('getter');
      return 'ba';
    },
    method(value) {
      record(`method on box: ${this === box}`);
      return value;
    },
    get: callable,
  };
  box.self = box;
  return { box, spy, date, callable, proxy: new Proxy({ ...box }, traps('proxy')) };
}

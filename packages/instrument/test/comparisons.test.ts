import assert from 'node:assert';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { load, observe, sensors } from './load.ts';

const compile = (source) => load(`return ${source}`, { scope: { assert, expect } });

describe('a traced run logs', () => {
  const equal = (left, right) => ({ kind: 'equal', left, right });
  const order = (left, right) => ({ kind: 'order', left, right });
  const member = (value, members) => ({ kind: 'member', value, members });
  const text = (kind, text, part) => ({ kind, text, part });
  const pattern = (text, source, flags = '') => ({ kind: 'pattern', text, source, flags });
  const missing = (key) => ({ kind: 'missing-key', key });
  const behindGetter = {
    get name() {
      return 'ab';
    },
  };

  test.each([
    ['(x) => x * 2 === 10', 3, [equal(6, 10)]],
    ['(x) => -5n < x', 3n, [order(-5n, 3n)]],
    ['(x) => x >= new Date(90)', new Date(7), [order(7, 90)]],
    ['(x) => x.toUpperCase() != "GET"', 'a', [equal('A', 'GET')]],
    ['(x) => Object.is(x, 0.5)', 1, [equal(1, 0.5)]],
    ['(x) => (x % 7 ? 1 : !(x & 8))', 14, [equal(0, 0), equal(8, 0)]],
    ['(x) => x === null || x === undefined || typeof x === "string"', 1, []],
    [
      '(x) => { switch (x) { case 1: case "a": case Math.PI: } }',
      3,
      [member(3, [1, 'a']), equal(3, Math.PI)],
    ],
    [
      '(x) => x.startsWith("p") || x.endsWith("s")',
      'ab',
      [text('prefix', 'ab', 'p'), text('suffix', 'ab', 's')],
    ],
    ['(x) => x.name.includes("q")', behindGetter, [text('contains', 'ab', 'q')]],
    ['(x) => x?.name.indexOf("q") === -1', { name: 'ab' }, [text('contains', 'ab', 'q')]],
    ['(x) => x.trim().split("::").map(Number)', ' a', [text('contains', 'a', '::')]],
    [
      '(x) => x.replaceAll("a", "b").replace(/c/gi, "")',
      'a',
      [text('contains', 'a', 'a'), pattern('b', 'c', 'i')],
    ],
    ['(x) => decodeURIComponent(x.trim())', ' a', [pattern('a', '(%[0-9a-f]{2})+')]],

    ['(x) => BigInt(x)', 1, []],
    ['(x) => { const atob = String; atob(x); }', 'a', []],
    ['(x) => x.localeCompare("m")', 'a', [order('a', 'm')]],
    ['(x) => { const [all] = /^v\\d/u.exec(x) ?? []; }', 'a', [pattern('a', '^v\\d', 'u')]],
    ['(x) => new RegExp("b+").test(x) || x.match("c?")', 'a', [pattern('a', 'b+'), pattern('a', 'c?')]],
    ['(x) => ["a", 2, {}].includes(x)', 5, [member(5, ['a', 2])]],
    ['(x) => new Set([1n]).has(x) || new Map([["k", 1]]).get(x)', 5, [member(5, [1n]), member(5, ['k'])]],
    ['(x) => ({ mile: 1 })[x]', 'a', [missing('a'), member('a', ['mile'])]],
    ['(x) => { const run = { 7() {} }; run[x](); }', 7, [member(7, [7])]],
    ['(x) => x.user.role ?? x.user.length', { user: 'a' }, [missing('role')]],
    ['(x) => "id" in x', {}, [missing('id')]],
    [
      '(x) => Object.hasOwn(x, "id") || Object.prototype.hasOwnProperty.call(x, "to")',
      {},
      [missing('id'), missing('to')],
    ],
    ['(x) => x.user?.role || x.toString', { user: {} }, [missing('role')]],
    ['(x) => { for (const row of x) if (row.id) return; }', [{}], [missing('id')]],
    ['(x) => x[0].id', [{}], [missing('id')]],
    ['({ size, unit = "px" }) => size', {}, [missing('unit'), missing('size')]],
    [
      '(x) => JSON.parse(x)?.plan.seats',
      '{"plan":{}}',
      [pattern('{"plan":{}}', expect.stringContaining('null|true')), missing('seats')],
    ],
    [
      '(x) => x.subarray(1).equals(Buffer.from("ok")) || x.includes("\\r\\n")',
      Buffer.from([1, 255]),
      [equal('\xff', 'ok'), text('contains', '\x01\xff', '\r\n')],
    ],
    ['(x) => x.absent', new (class {})(), []],
    ['(x) => assert.notEqual(x, 42)', 1, [equal(1, 42)]],
    ['(x) => expect(x + 1).toBeLessThan(9)', 1, [order(2, 9)]],
    ['(x) => (0, expect)(x).not.toMatch(/b/)', 'a', [pattern('a', 'b')]],
  ])('%s', (source, input, expected) => {
    const subject = compile(source);
    expect(observe(() => subject(input), { trace: true }).comparisons).toEqual(expected);
    expect(observe(() => subject(input)).comparisons).toEqual([]);
  });

  test('values of another realm', () => {
    const subject = compile(
      '({ set, date, rule, object }) => [set.has(1), date < 9, rule.test("a"), object.id]',
    );
    const input = runInNewContext('({ set: new Set([2]), date: new Date(3), rule: /b/, object: {} })');
    const { comparisons } = observe(() => subject(input), { trace: true });
    expect(comparisons).toEqual([missing('id'), member(1, [2]), order(3, 9), pattern('a', 'b')]);
  });

  test('the first and the last distinct comparisons of a busy site', () => {
    const subject = compile('(n) => { for (let i = 0; i < n; i += 0.5) if (Math.floor(i) === -1) return; }');
    const { comparisons } = observe(() => subject(100), { trace: true });
    const lefts = comparisons.filter(({ kind }) => kind === 'equal').map(({ left }) => left);
    expect(lefts).toEqual([...Array(24).keys(), 92, 93, 94, 95, 96, 97, 98, 99]);
  });
});

describe('a run that watches distances measures', () => {
  const none = Infinity;

  test.each([
    ['(x) => x === 10', [3, 8, 15, 10, 10], [2, 5, 2]],
    ['(x) => x < 2n ** 80n', [2n ** 80n + 1n], [none, 1, 0]],
    ['(x) => x > -1e308', [1e308, NaN], [none, Number.MAX_VALUE, 0]],
    ['(x) => x <= new Date(90)', [new Date(7)], [83, none, 0]],
    ['(x) => x === "root"', ['', 'rxo', 'roots!'], [2, none, 0]],
    ['(x) => x >= "m"', ['a', 'p'], [12, 3, 0]],
    ['(x) => x.startsWith("abc")', ['axcde'], [1, none, 0]],
    ['(x) => x.endsWith("abc")', ['bc', 'xxabc'], [1, none, 1]],
    ['(x) => x.includes("abc")', ['xxaxcxx'], [1, none, 0]],
    ['(x) => x.includes("a".repeat(70) + "b")', ['a'.repeat(71)], [1, none, 0]],
    ['(x) => [10, 50].includes(x)', [47], [3, none, 0]],
    ['(x) => { switch (x) { case "GET": case "PUT": } }', ['PAT', 'GET'], [1, none, 1]],
  ])('%s', (source, inputs, [below, above, matches]) => {
    const subject = compile(source);
    for (const trace of [false, true]) {
      const { sites } = observe(() => inputs.forEach(subject), { trace });
      expect(sites).toMatchObject([{ below, above, matches }]);
    }
  });

  test('until the site is settled, though tracing still sees it', () => {
    const subject = compile('(x) => x === 10');
    const [{ site }] = observe(() => subject(3)).sites;
    sensors.settle(site);
    expect(observe(() => subject(3), { trace: true })).toMatchObject({
      sites: [],
      comparisons: [{ left: 3 }],
    });
    expect(observe(() => subject(3)).sites).toEqual([]);
    sensors.unsettleAll();
    expect(observe(() => subject(4)).sites).toMatchObject([{ site, below: 6 }]);
  });

  test('except at a site that has long had nothing to measure, until a traced run finds something', () => {
    const subject = compile('(x) => x === 10');
    observe(() => Array(2000).fill(undefined).forEach(subject));
    expect(observe(() => subject(3)).sites).toEqual([]);
    observe(() => subject(3), { trace: true });
    expect(observe(() => subject(3)).sites).toMatchObject([{ below: 7 }]);
  });

  test('only the first eight look-ups at a site, in each run', () => {
    const subject = compile('(x) => [0].includes(x)');
    const run = () => observe(() => Array(20).fill(0).forEach(subject)).sites;
    expect([run(), run()]).toMatchObject([[{ matches: 8 }], [{ matches: 8 }]]);
  });

  test('nothing of what ran between two runs', () => {
    const subject = compile('(x) => x === 10');
    subject(9);
    expect(observe(() => subject(3))).toMatchObject({ hits: [1], sites: [{ below: 7 }] });
  });
});

test('a run that watches only branches measures nothing, and the next one does again', () => {
  const subject = compile('(x) => x < 10');
  const sitesSeen = (watch) => {
    sensors.begin(watch);
    subject(3);
    const { siteCount, comparisons, branchCount } = sensors.end();
    return [branchCount, siteCount, comparisons.length];
  };
  expect(['branches', 'distances', 'comparisons', 'branches', 'distances'].map(sitesSeen)).toEqual([
    [1, 0, 0],
    [1, 1, 0],
    [1, 1, 1],
    [1, 0, 0],
    [1, 1, 0],
  ]);
});

test('the dictionary has the literals of the functions that ran, and of the code around them', () => {
  const [used] = load(`
    const TABLE = { furlong: 24 * 60 };
    function used(text) {
      if (typeof text !== 'string') throw new TypeError('a message');
      return text.charCodeAt(0) === 0x25 || /^a+$/i.test(text) || text === \`<\${-7n}>\`;
    }
    return [used, () => 'elsewhere'];
  `);
  expect(sensors.constantsNear(observe(() => used('')).branches)).toEqual({
    numbers: [0, 37, 1440],
    bigints: [-7n],
    strings: ['<', '>', '%', 'furlong', String.fromCodePoint(1440)],
    patterns: [{ source: '^a+$', flags: 'i' }],
  });
});

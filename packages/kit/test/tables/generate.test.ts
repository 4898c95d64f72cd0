import * as arrow from 'apache-arrow';
import * as aq from 'arquero';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { assertSameTable, column, related, table } from '../../src/tables.ts';
import { falsify } from '../falsify.ts';

/** About a third of the fields, since with more the checks mostly contradict each other. */
const some = (fields) =>
  fc
    .tuple(fc.record(fields), fc.array(fc.nat(2), { minLength: 9, maxLength: 9 }))
    .map(([all, luck]) => Object.fromEntries(Object.entries(all).filter((_, index) => luck[index] === 1)));
const small = fc.integer({ min: -6, max: 6 });
const bound = fc.oneof(small, fc.double({ noNaN: true }));
const day = small.map((days) => new Date(days));
const word = fc.constantFrom('', 'a', 'ab', 'b1', '12');
const common = (value) => ({
  nulls: fc.constantFrom(0, 0.3, 1),
  unique: fc.boolean(),
  notIn: fc.array(value, { maxLength: 3 }),
});
const kind = (type, value, own) =>
  fc
    .tuple(some({ ...common(value), ...own }), fc.array(value), fc.nat(4))
    .map(([checks, values, luck]) => ({ type, checks: luck === 2 ? { ...checks, in: values } : checks }));

const scalar = fc.oneof(
  kind('integer', small, { min: bound, max: bound, check: fc.constant((value) => value % 3 !== 1) }),
  kind('float', small, {
    min: bound,
    max: bound,
    above: bound,
    below: bound,
    nan: fc.boolean(),
    infinity: fc.boolean(),
  }),
  kind('string', word, {
    minLength: fc.nat(3),
    maxLength: fc.nat(6),
    prefix: word,
    suffix: word,
    pattern: fc.constantFrom(/^[ab]*\d*$/, /1/, /^(?!ab)/),
  }),
  kind('date', day, { min: day, max: day }),
  kind('boolean', fc.boolean(), {}),
  some(common(word)).map((checks) => ({ type: 'category', checks, values: ['a', 'ab', 'c'] })),
);
const anyColumn = fc.oneof(
  { weight: 6, arbitrary: scalar },
  {
    weight: 1,
    arbitrary: fc
      .tuple(scalar, some({ minLength: fc.nat(2), maxLength: fc.nat(3), unique: fc.boolean() }))
      .map(([item, checks]) => ({ type: 'list', item, checks })),
  },
);

const make = ({ type, checks, values, item }) =>
  type === 'list'
    ? column.list(make(item), checks)
    : type === 'category'
      ? column.category(values, checks)
      : column[type](checks);

/** The meaning of the checks, written apart from the validator so that the two cannot share a mistake. */
function satisfies(cell, { type, checks, values, item }) {
  if (cell === null) return checks.nulls > 0;
  const has = (list) => list.some((other) => JSON.stringify(other) === JSON.stringify(cell));
  const size = type === 'string' ? Array.from(cell).length : cell.length;
  const isTyped = {
    integer: () => Number.isInteger(cell),
    float: () =>
      typeof cell === 'number' &&
      (Math.abs(cell) !== Infinity || checks.infinity !== false) &&
      (!Number.isNaN(cell) || checks.nan !== false),
    string: () =>
      cell.startsWith(checks.prefix ?? '') &&
      cell.endsWith(checks.suffix ?? '') &&
      (checks.pattern ?? /^/).test(cell),
    date: () => cell instanceof Date && !Number.isNaN(Number(cell)),
    boolean: () => typeof cell === 'boolean',
    category: () => has(values),
    list: () => cell.every((each) => satisfies(each, item)),
  }[type]();
  const isOutside =
    cell < checks.min ||
    cell > checks.max ||
    cell <= checks.above ||
    cell >= checks.below ||
    size < checks.minLength ||
    size > checks.maxLength;
  return (
    isTyped &&
    !isOutside &&
    has(checks.in ?? [cell]) &&
    !has(checks.notIn ?? []) &&
    (checks.check?.(cell) ?? true)
  );
}

const isUnique = (values) => new Set(values.map((value) => fc.stringify(value))).size === values.length;

test('every generated table satisfies its schema, and any other schema is refused by name', () => {
  const options = some({
    minRows: fc.nat(6),
    maxRows: fc.integer({ min: 6, max: 12 }),
    index: fc.constantFrom('a', ['a', 'b']),
  });
  let accepted = 0;
  const property = fc.property(
    fc.record({ a: anyColumn, b: anyColumn }),
    options,
    fc.nat(),
    (columns, limits, seed) => {
      let schema;
      try {
        schema = table({ a: make(columns.a), b: make(columns.b) }, limits);
      } catch (error) {
        expect(error.message).toMatch(/^Column (a|b|a with b) is impossible: /);
        return;
      }
      accepted++;
      for (const rows of fc.sample(schema.rows(), { seed, numRuns: 8 })) {
        schema.validate(rows);
        expect(rows.length >= (limits.minRows ?? 0) && rows.length <= (limits.maxRows ?? Infinity)).toBe(
          true,
        );
        for (const [name, definition] of Object.entries(columns)) {
          const cells = rows.map((row) => row[name]);
          expect(cells.filter((cell) => !satisfies(cell, definition))).toEqual([]);
          if (definition.checks.unique) expect(isUnique(cells.filter((cell) => cell !== null))).toBe(true);
        }
        if (limits.index)
          expect(isUnique(rows.map((row) => [limits.index].flat().map((name) => row[name])))).toBe(true);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(accepted).toBeGreaterThan(150);
});

test('checks that filtering could not meet are met', () => {
  const schema = table(
    {
      seat: column.integer({ min: 1, max: 101, notIn: [13], unique: true }),
      code: column.string({ pattern: /^[A-Z]{2}-\d{6}$/, prefix: 'QX', suffix: '77', unique: true }),
      ratio: column.float({ above: 1, below: 1 + 2 * Number.EPSILON }),
    },
    { minRows: 100 },
  );
  for (const rows of fc.sample(schema.rows(), { seed: 1, numRuns: 5 }))
    expect(schema.validate(rows)).toHaveLength(100);
});

test.each([
  [column.integer({ min: 0.2, max: 0.8 }), 'there is no value from its min to its max'],
  [column.integer({ min: 1, max: 2, notIn: [1, 2] }), 'notIn excludes every value from its min to its max'],
  [column.integer({ in: [1, 2], min: 3 }), 'none of its values passes its other checks'],
  [column.integer({ check: () => false }), 'none of 2000 generated values passes its checks'],
  [column.integer({ minimum: 1 }), 'minimum is not one of min, max, nulls, unique, in, notIn, check'],
  [column.float({ above: 1, max: 1 }), 'there is no value between its bounds'],
  [column.float({ min: 0, max: 1, infinity: true }), 'its bounds rule out infinity'],
  [column.string({ prefix: 'abc', maxLength: 2 }), 'no string satisfies its maxLength and prefix'],
  [column.string({ pattern: '^a' }), 'its pattern is not a RegExp'],
  [column.string({ nulls: 10 }), 'nulls must be a chance from 0 to 1'],
  [column.date({ min: '2020-01-01' }), 'its bound "2020-01-01" is not a valid Date'],
  [column.category([]), 'none of its values passes its other checks'],
  [column.boolean({ unique: true }), 'it must be unique in 3 rows, but has only 2 values'],
  [
    column.list(column.integer(), { minLength: 2, maxLength: 1 }),
    'its maxLength must be a whole number of at least 2, not 1',
  ],
  [fc.nat(), 'it was not made by column.integer() or the like'],
])('an impossible column is refused: %#', (definition, reason) => {
  expect(() => table({ size: definition }, { minRows: 3 })).toThrow(`Column size is impossible: ${reason}.`);
});

test.each([1, 2, 3, 4, 5])('the awkward tables turn up in the first 100, with seed %i', (seed) => {
  const tables = fc.sample(table({ x: column.float({ nulls: 0.05 }), y: column.string() }).rows(), {
    seed,
    numRuns: 100,
  });
  const cells = tables.flat().map(({ x }) => x);
  expect(cells).toEqual(expect.arrayContaining([null, NaN, Infinity, -Infinity]));
  expect(tables.some((rows) => rows.length === 0)).toBe(true);
  expect(tables.some((rows) => !isUnique(rows))).toBe(true);
});

test('a counterexample shrinks to the cell that matters, and prints as a table', async () => {
  const schema = table({ id: column.integer(), price: column.float({ nulls: 0.1 }) });
  const { printed } = await falsify(fc.property(schema.columns(), ({ price }) => !price.includes(null)));
  expect(printed).toBe('[\n  | id | price\n0 | 0  | null\n]');
});

const parents = table({ id: column.integer({ min: -5, max: 50 }) }, { index: 'id' });

test('linked columns take keys that exist and that pass their own checks', () => {
  const children = table({ parent: column.integer({ min: 0, unique: true }) }, { minRows: 2 });
  const toys = table({ child: column.integer({ nulls: 0.2 }), shop: column.integer() });
  const family = related({ toys, children, parents }, [
    { from: 'toys.child', to: 'children.parent' },
    { from: 'toys.shop', to: 'parents.id', unmatched: 0.3 },
    { from: 'children.parent', to: 'parents.id' },
  ]);
  const matches = [];
  for (const data of fc.sample(family.rows(), { seed: 1, numRuns: 200 })) {
    const ids = parents.validate(data.parents).map(({ id }) => id);
    const kept = children.validate(data.children).map(({ parent }) => parent);
    expect(ids).toEqual(expect.arrayContaining(kept));
    expect([...kept, null]).toEqual(
      expect.arrayContaining(toys.validate(data.toys).map(({ child }) => child)),
    );
    matches.push(...data.toys.map(({ shop }) => ids.includes(shop)));
  }
  expect(matches.filter(Boolean).length / matches.length).toBeCloseTo(0.76, 1);
});

test.each([
  [
    column.string(),
    { from: 'other.key', to: 'parents.id' },
    'Column other.key is impossible: no value of parents.id passes',
  ],
  [
    column.integer(),
    { from: 'other.kee', to: 'parents.id' },
    'A link names other.kee, which is not a column',
  ],
  [column.integer(), { from: 'other.key', to: 'other.key' }, 'The links of other form a cycle'],
  [
    column.integer({ min: 50, unique: true }),
    { from: 'other.key', to: 'parents.id' },
    'too few keys to take',
  ],
])('an impossible link is refused: %#', (key, link, message) => {
  expect(() => related({ parents, other: table({ key }, { minRows: 2 }) }, [link])).toThrow(message);
});

test('Arquero and Arrow take the tables, and give them back unchanged', () => {
  const flat = {
    count: column.integer({ nulls: 0.2 }),
    price: column.float({ nulls: 0.2 }),
    name: column.string({ nulls: 0.2, pattern: /^\w*$/ }),
    paid: column.boolean({ nulls: 0.2 }),
    day: column.date({ nulls: 0.2 }),
    size: column.category(['s', 'm']),
  };
  const schema = table({ ...flat, days: column.list(column.date({ nulls: 0.2 }), { nulls: 0.2 }) });
  const property = fc.property(
    schema.rows(),
    schema.columns(),
    table(flat).columns(),
    (rows, columns, flatColumns) => {
      assertSameTable(schema.validate(aq.from(rows)), rows);
      assertSameTable(schema.validate(aq.table(columns)), columns);
      assertSameTable(schema.validate(schema.toArrow(arrow, rows)), rows);
      assertSameTable(arrow.tableFromArrays(flatColumns), flatColumns);
    },
  );
  fc.assert(property, { seed: 1 });
});

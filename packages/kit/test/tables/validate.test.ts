import { expect, test } from 'vitest';
import { assertSameTable, column, table } from '../../src/tables.ts';

function firstLines(attempt, count = 1) {
  try {
    attempt();
  } catch (error) {
    return error.message.split('\n').slice(0, count).join('\n');
  }
  return 'accepted';
}

const schema = table(
  {
    id: column.integer({ notIn: [13] }),
    share: column.float({ min: 0, below: 1 }),
    tags: column.list(column.string({ maxLength: 1 })),
  },
  { index: 'id', minRows: 1, maxRows: 2 },
);
const row = { id: 1, share: 0, tags: ['😀'] };

test.each([
  [[row], 'accepted'],
  [{ id: Int32Array.of(1), share: [0], tags: [[]] }, 'accepted'],
  [[], 'The table has too few rows'],
  [[row, row, row], 'The table has too many rows'],
  [[row, row], 'Column id has a duplicate'],
  [[{ id: 1, share: 0 }], 'Column tags is absent'],
  [[{ ...row, more: 1 }], 'Column more is not in the schema'],
  [[row, { id: 2, tags: [] }], 'Column share has a missing value'],
  [[{ ...row, share: NaN }], 'Column share has a value that is not a number'],
  [[{ ...row, share: Infinity }], 'Column share has an infinite value'],
  [[{ ...row, share: 1 }], 'Column share has a value above its range'],
  [[{ ...row, share: '0' }], 'Column share has a value of the wrong type'],
  [[{ ...row, id: 1.5 }], 'Column id has a value that is not whole'],
  [[{ ...row, id: 13 }], 'Column id has a value that is excluded'],
  [[{ ...row, tags: ['ab'] }], 'Column tags has a list with a value that is too long'],
  [{ id: [1], share: [], tags: [] }, 'The columns differ in length'],
  [row, 'Expected an array in column id'],
  [[[1, 0, []]], 'Expected an object for each row'],
  [Promise.resolve([row]), 'Expected a table'],
  [undefined, 'Expected a table'],
])('validate: %# %s', (data, expected) => {
  expect(firstLines(() => schema.validate(data))).toBe(expected);
});

test.each([
  [[1, NaN, null, -0], [1, NaN, undefined, 0], {}, 'accepted'],
  [[1e9 + 1, 1e-7, [1.0000001]], [1e9, 0, [1]], { tolerance: 1e-6 }, 'accepted'],
  [
    [1, 2.1, 3.1],
    [1, 2, 3],
    { tolerance: 0.01 },
    'Column x differs, with another value\nIn row 1: 2.1, where 2 is expected',
  ],
  [
    [Infinity],
    [1e308],
    { tolerance: 1 },
    'Column x differs, with an infinite value\nIn row 0: Infinity, where 1e+308 is expected',
  ],
  [[null], [0], {}, 'Column x differs, with a missing value\nIn row 0: null, where 0 is expected'],
  [['1'], [1], {}, 'Column x differs, with another value\nIn row 0: "1", where 1 is expected'],
  [[1], [1, 2], {}, 'The table has too few rows\nIt has 1, and should have 2.'],
  [[10, null, NaN, 9, Infinity], [NaN, Infinity, 9, 10, null], { sortBy: ['x'] }, 'accepted'],
])('compare: %#', (actual, expected, options, outcome) => {
  expect(firstLines(() => assertSameTable({ x: actual }, { x: expected }, options), 2)).toBe(outcome);
});

test('columns are compared by name, and rows that tie in sortBy may be in any order', () => {
  assertSameTable(
    { a: [1, 1], b: [2, 3] },
    [
      { b: 3, a: 1 },
      { b: 2, a: 1 },
    ],
    { sortBy: ['a'] },
  );
  expect(firstLines(() => assertSameTable({ a: [] }, { a: [], b: [] }))).toBe('Column b is absent');
});

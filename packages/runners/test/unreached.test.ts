import { expect, it } from 'vitest';
import { unreachedTests } from '../src/unreached.ts';

const SOURCE = `
describe('sums', () => {
  it('add (up)', () => fc.assert(p));
  it.skip(
    "add",
    () => { withTable('users', () => fc.assert(p)); },
  );
  it('is plain', () => { /* fc.assert(p) */ expect(result.prop).toBe(')'); });
  it.each([1, 2])('of %i', () => fc.assert(p));
  it(\`isn\\'t \${name}\`, () => fc.assert(p));
  it.skip.prop([fc.constant('a', 'b')])('has a prop', () => {});
});
testProp.skip('stands alone', [fc.nat()], () => {});
function helper() { fc.assert(p); }
`;

it('names the tests that hold an assert and did not reach it', () => {
  expect(unreachedTests(SOURCE, ['sums > add (up)', 'sums > of 1', "sums > isn't odd"])).toEqual([
    'sums > add',
    'sums > has a prop',
    'stands alone',
  ]);
});

it('places a subtest under the test whose context it is made from', () => {
  const source = `test('outer', (t) => {
    t.test('aside', () => {
      t.test('runs', () => fc.assert(p));
      t.test('is left out', () => fc.assert(p));
    });
    t.test('parent', (t) => t.test('runs', () => fc.assert(p)));
  });`;
  expect(unreachedTests(source, ['outer > runs'])).toEqual(['outer > is left out', 'outer > parent > runs']);
});

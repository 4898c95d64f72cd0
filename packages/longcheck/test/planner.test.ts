import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Planner, SLICE_SECONDS } from '../src/search/planner.ts';

function propertiesIn(counts: number[]) {
  return counts.flatMap((length, file) =>
    Array.from({ length }, (_, index) => ({ id: `${file}.${index}`, file: `${file}` })),
  );
}

function drain(planner: Planner) {
  const slices = [];
  for (let slice = planner.next(); slice !== undefined; slice = planner.next()) {
    slices.push(slice);
  }
  return slices;
}

test('every property gets an equal share, and no more than the time is given out', () => {
  const counts = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(
      counts,
      fc.integer({ min: 1, max: 2000 }),
      fc.integer({ min: 1, max: 8 }),
      (sizes, seconds, jobs) => {
        const properties = propertiesIn(sizes);
        const turns = drain(new Planner(properties, seconds, jobs)).flatMap((slice) => slice.turns);
        const share = seconds / properties.length;
        for (const { id } of properties) {
          const given = turns
            .filter((turn) => turn.propertyId === id)
            .reduce((total, turn) => total + turn.seconds, 0);
          expect(given).toBeGreaterThan(Math.max(0, share - 1));
          expect(given).toBeLessThan(share + 1e-6);
        }
      },
    ),
    { seed: 1 },
  );
});

test('a file with hundreds of properties starts one runner', () => {
  expect(drain(new Planner(propertiesIn([300]), 10, 1))).toHaveLength(1);
});

test('a short search of one property is not split among jobs', () => {
  expect(drain(new Planner(propertiesIn([1]), 10, 4))).toEqual([
    { file: '0', turns: [{ propertyId: '0.0', seconds: 10 }] },
  ]);
});

test('time that a used-up domain leaves goes to the others', () => {
  const planner = new Planner(propertiesIn([2]), 10, 1);
  drain(planner);
  planner.retire('0.0', 4);
  expect(drain(planner)).toEqual([{ file: '0', turns: [{ propertyId: '0.1', seconds: 4 }] }]);
});

test('a search without end goes round the files until every property is retired', () => {
  const planner = new Planner(propertiesIn([1, 1]), Infinity, 1);
  const slices = [1, 2, 3, 4].map(() => planner.next());
  expect(slices.map((slice) => slice?.file)).toEqual(['0', '1', '0', '1']);
  expect(slices[0]?.turns[0]?.seconds).toBe(SLICE_SECONDS);
  ['0.0', '1.0'].forEach((id) => planner.retire(id, 0));
  expect(planner.next()).toBeUndefined();
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasTimeLeft } from '../src/budget.ts';
import { EQUAL_SLICE_SECONDS } from '../src/equal.ts';
import { Planner } from '../src/planner.ts';

const propertyOf = (id, more = {}) => ({
  id: String(id),
  file: `file${Math.floor(id / 10)}`,
  turns: 0,
  weightedSeconds: 0,
  isNew: false,
  reachesChange: false,
  awaitsReplay: false,
  seconds: 0,
  recentDiscoveries: 0,
  recentBranches: 0,
  ...more,
});
const propertiesOf = (count, more = (_id) => ({})) =>
  Array.from({ length: count }, (_, id) => propertyOf(id, more(id)));

/** Runs a campaign in which each property keeps the recent finds that it was given. */
function simulate(properties, budgetSeconds, { sharing = 'adaptive', workers = 1 } = {}) {
  const budget = { budgetSeconds, grantedSeconds: 0, sharing };
  const slices = [];
  for (let plan; (plan = new Planner(properties, budget, { workers, hasFirstRound: true }).next());) {
    slices.push({ ...plan, seconds: plan.assignments.reduce((sum, { seconds }) => sum + seconds, 0) });
    expect(plan.assignments.every(({ propertyId }) => properties[propertyId].file === plan.file)).toBe(true);
    for (const { propertyId, seconds, weightedSeconds } of plan.assignments) {
      const property = properties[propertyId];
      Object.assign(property, {
        weightedSeconds,
        turns: property.turns + 1,
        seconds: property.seconds + seconds,
      });
      budget.grantedSeconds += seconds;
    }
  }
  return { slices, spent: budget.grantedSeconds };
}

test('a campaign spends its budget, gives every property a turn, and makes no slice much over a minute', () => {
  const shape = fc.record({
    count: fc.integer({ min: 1, max: 80 }),
    budget: fc.integer({ min: 4, max: 3000 }),
    workers: fc.integer({ min: 1, max: 50 }),
    lively: fc.nat(80),
    sharing: fc.constantFrom('adaptive', 'equal'),
  });
  fc.assert(
    fc.property(shape, ({ count, budget, workers, lively, sharing }) => {
      const properties = propertiesOf(count, (id) => ({ recentBranches: id === lively ? 50 : 0 }));
      const { slices, spent } = simulate(properties, budget, { workers, sharing });
      expect(spent).toBeGreaterThan(budget - 0.5 - 1e-6);
      expect(spent).toBeLessThan(budget + 1e-6);
      expect(properties.every(({ turns }) => turns > 0)).toBe(true);
      expect(Math.max(...slices.map(({ seconds }) => seconds))).toBeLessThanOrEqual(65.001);
    }),
    { seed: 1, numRuns: 120 },
  );
});

test('time goes to the properties that keep reaching new branches, and none starves', () => {
  const properties = propertiesOf(50, (id) => ({
    recentBranches: id % 20 === 3 ? 5 : 0,
    recentDiscoveries: id % 20 === 3 ? 2 : 5,
  }));
  simulate(properties, 3600);
  const even = 3600 / 50;
  expect(properties.filter(({ seconds }) => seconds > 3 * even).map(({ id }) => id)).toEqual([
    '3',
    '23',
    '43',
  ]);
  expect(Math.min(...properties.map(({ seconds }) => seconds))).toBeGreaterThan(0.1 * even);
});

test.each(['isNew', 'reachesChange'])('a property that %s goes first and gets more', (reason) => {
  const properties = propertiesOf(30, (id) => ({ [reason]: id === 25 }));
  const { slices } = simulate(properties, 1800);
  expect(slices[0].assignments[0].propertyId).toBe('25');
  expect(properties[25].seconds).toBeGreaterThan(1.5 * properties[24].seconds);
});

test('equal shares are equal', () => {
  const properties = propertiesOf(50, (id) => ({ recentBranches: id }));
  simulate(properties, 3000, { sharing: 'equal' });
  for (const { seconds } of properties) {
    expect(Math.abs(seconds - 60)).toBeLessThan(2);
  }
});

test('slices start short and grow to a minute', () => {
  const { slices } = simulate(propertiesOf(1), 300);
  expect(slices.map(({ seconds }) => Math.round(seconds))).toEqual([4, 15, 15, 17, 26, 38, 57, 60, 60, 8]);
});

test('a file waits for the replay of its failures, and other files do not', () => {
  const properties = propertiesOf(20, (id) => ({ awaitsReplay: id < 10 }));
  expect(simulate(properties, 60).slices.map(({ file }) => file)).toEqual(['file1']);
});

test('while time is left there is a slice, or a campaign would never end', () => {
  const shape = fc.record({
    had: fc.array(fc.double({ min: 0, max: 100, noNaN: true }), {
      minLength: 1,
      maxLength: 200,
      size: 'max',
    }),
    left: fc.integer({ min: 0, max: 400 }).map((tenths) => tenths / 10),
    workers: fc.integer({ min: 1, max: 50 }),
    sharing: fc.constantFrom('adaptive', 'equal'),
  });
  fc.assert(
    fc.property(shape, ({ had, left, workers, sharing }) => {
      const properties = propertiesOf(had.length, (id) => ({ turns: 1, weightedSeconds: had[id] }));
      const budget = { budgetSeconds: 100 + left, grantedSeconds: 100, sharing };
      const plan = new Planner(properties, budget, { workers, hasFirstRound: true }).next();
      expect(plan !== undefined).toBe(hasTimeLeft(budget));
    }),
    { seed: 1, numRuns: 300 },
  );
});

describe('equal shares with no first round', () => {
  /** `counts` has the number of properties in each file. */
  function plannerOf(counts, budgetSeconds, workers = 1) {
    const properties = counts.flatMap((length, file) =>
      Array.from({ length }, (_, at) => ({
        id: `${file}.${at}`,
        file: `${file}`,
        turns: 0,
        weightedSeconds: 0,
      })),
    );
    const budget = { budgetSeconds, grantedSeconds: 0, sharing: 'equal' };
    return new Planner(properties, budget, { workers, hasFirstRound: false });
  }

  /** Each slice, as the seconds of each of its properties. */
  function drain(planner) {
    const slices = [];
    for (let plan; (plan = planner.next());) {
      slices.push(
        Object.fromEntries(plan.assignments.map(({ propertyId, seconds }) => [propertyId, seconds])),
      );
    }
    return slices;
  }

  test('every property gets its share, and no more than the time is given out', () => {
    const shape = fc.record({
      counts: fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1, maxLength: 5 }),
      seconds: fc.integer({ min: 1, max: 2000 }),
      workers: fc.integer({ min: 1, max: 8 }),
    });
    fc.assert(
      fc.property(shape, ({ counts, seconds, workers }) => {
        const given = {};
        for (const [id, more] of drain(plannerOf(counts, seconds, workers)).flatMap(Object.entries)) {
          given[id] = (given[id] ?? 0) + more;
        }
        const count = counts.reduce((sum, length) => sum + length);
        const totals = Object.values(given);
        expect(totals).toHaveLength(count);
        expect(Math.min(...totals)).toBeGreaterThan(Math.max(0, seconds / count - 1));
        expect(totals.reduce((sum, total) => sum + total)).toBeLessThan(seconds + 1e-6);
      }),
      { seed: 1 },
    );
  });

  test.each([
    ['a file with hundreds of properties starts one runner', [300], 1, 1],
    ['a short search of one property is not split among workers', [1], 4, 1],
    ["one file's properties are spread over the workers", [8], 4, 4],
    ['a short search starts each file once', [3, 1, 7], 2, 3],
  ])('%s', (_, counts, workers, slices) => {
    expect(drain(plannerOf(counts, 10, workers))).toHaveLength(slices);
  });

  test('time that a used-up domain leaves goes to the others, evenly', () => {
    const planner = plannerOf([2, 1], 12);
    expect(planner.next().file).toBe('0');
    planner.retire('0.0', 4);
    expect(drain(planner)).toEqual([{ '1.0': 6 }, { '0.1': 2 }]);
  });

  test('a search without end goes round the files until every property is retired', () => {
    const planner = plannerOf([1, 1], Infinity);
    const slices = [1, 2, 3, 4].map(() => planner.next());
    expect(slices.map(({ file }) => file)).toEqual(['0', '1', '0', '1']);
    expect(slices[0].assignments[0].seconds).toBe(EQUAL_SLICE_SECONDS);
    ['0.0', '1.0'].forEach((id) => planner.retire(id, 0));
    expect(planner.next()).toBeUndefined();
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planSlice } from '../src/sharing/plan.ts';

const propertyOf = (id, more = {}) => ({
  id: String(id),
  file: `file${Math.floor(id / 10)}`,
  turns: 0,
  weightedSeconds: 0,
  isNew: false,
  reachesChange: false,
  waits: false,
  runs: 0,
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
  for (let plan; (plan = planSlice(properties, budget, workers));) {
    slices.push({ ...plan, seconds: plan.assignments.reduce((sum, { seconds }) => sum + seconds, 0) });
    for (const { propertyId, seconds, weightedSeconds } of plan.assignments) {
      const property = properties[propertyId];
      expect(property.file).toBe(plan.file);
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
  });
  fc.assert(
    fc.property(shape, ({ count, budget, workers, lively }) => {
      const properties = propertiesOf(count, (id) => ({ recentBranches: id === lively ? 50 : 0 }));
      const { slices, spent } = simulate(properties, budget, { workers });
      expect(spent).toBeGreaterThan(budget - 0.5 - 1e-6);
      expect(spent).toBeLessThan(budget + 1e-6);
      expect(properties.every(({ turns }) => turns > 0)).toBe(true);
      expect(Math.max(...slices.map(({ seconds }) => seconds))).toBeLessThanOrEqual(65.001);
    }),
    { seed: 1, numRuns: 60 },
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
  const properties = propertiesOf(20, (id) => ({ waits: id < 10 }));
  expect(simulate(properties, 60).slices.map(({ file }) => file)).toEqual(['file1']);
});

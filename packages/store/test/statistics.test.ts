import { expect, test } from 'vitest';
import { reportOf } from '../../../workers/scheduler/test/scripted-suite.ts';
import { addProgress, estimate } from '../src/properties/estimate.ts';
import { addReport, NO_STATISTICS } from '../src/properties/statistics.ts';

const START = { runs: 0, seconds: 0, recentDiscoveries: 0, recentBranches: 0 };
const discoveringAt = (times, seconds = 10) =>
  reportOf(seconds, {
    discoveries: times.length,
    timeline: times.map((at, index) => ({
      runs: at * 100,
      seconds: at,
      branches: index,
      discoveries: index + 1,
    })),
  });

test('with discoveries at a steady rate, the estimate is that rate', () => {
  const everySecond = discoveringAt([0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5]);
  const progress = Array.from({ length: 30 }).reduce((sum) => addProgress(sum, everySecond), START);
  expect(estimate(progress, false).secondsToNext).toBeCloseTo(1, 1);
  expect(estimate(progress, false).chanceOfNew).toBeCloseTo(0.01, 3);
});

test('discoveries at the start count for next to nothing, however the time is cut into slices', () => {
  const whole = addProgress(START, discoveringAt([0.01, 0.02, 0.03, 5], 20));
  const halves = addProgress(addProgress(START, discoveringAt([0.01, 0.02, 0.03, 5])), discoveringAt([]));
  expect(whole.recentDiscoveries).toBeCloseTo((5 / 20) ** 2, 4);
  expect(halves.recentDiscoveries).toBeCloseTo(whole.recentDiscoveries, 10);
});

test('a branch is new only if neither the corpus nor an earlier slice reached it', () => {
  const timeline = [
    { runs: 1, seconds: 5, branches: 40, discoveries: 1 },
    { runs: 2, seconds: 10, branches: 43, discoveries: 2 },
  ];
  const report = reportOf(10, { timeline, branches: 43, discoveries: 2 });
  const gains = [undefined, 42, 50].map((known) => addProgress(START, report, known).recentBranches);
  expect(gains).toEqual([3, 1, 0]);
});

test('there is no estimate before the first run, and nothing to find in a domain that is used up', () => {
  expect(estimate(START, false)).toBeNull();
  expect(estimate(addProgress(START, reportOf(1)), true)).toMatchObject({
    chanceOfNew: 0,
    secondsToNext: null,
  });
});

test('reports add up, and their sum stays small however many there are', () => {
  let sum = NO_STATISTICS;
  for (let slice = 1; slice <= 2000; slice++) {
    const more = {
      branches: slice,
      sizes: [1, 2],
      events: [
        { label: 'empty', runs: 3 },
        { label: `slice ${slice}`, runs: 1 },
      ],
      targets: [{ label: 'depth', score: -Math.abs(slice - 7), printed: `[${slice}]` }],
      samples: [{ printed: `[${slice}]`, status: 'passed', strategy: 'plain', events: [], targets: [] }],
    };
    sum = addReport(sum, reportOf(1, more));
  }
  expect(sum).toMatchObject({ passed: 2_000_000, sizes: [2000, 4000], targets: [{ printed: '[7]' }] });
  expect(sum.events[0]).toEqual({ label: 'empty', runs: 6000 });
  expect(sum.timeline[0]).toEqual({ runs: 1000, seconds: 1, branches: 1 });
  expect(sum.timeline.at(-1)).toEqual({ runs: 2_000_000, seconds: 2000, branches: 2000 });
  const gaps = sum.timeline.slice(1).map(({ seconds }, at) => seconds - sum.timeline[at].seconds);
  expect(Math.max(...gaps)).toBeLessThan(100);
  expect(JSON.stringify(sum).length).toBeLessThan(30_000);
});

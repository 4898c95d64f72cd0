import type { Statistics } from '@longcheck/protocol/api/properties';
import type { SearchReport } from '@longcheck/protocol/search-report';

/** A chart is a few hundred pixels wide. With these limits a row stays one size however long a campaign runs. */
const MAX_TIMELINE_POINTS = 200;
const MAX_SAMPLES = 50;
const MAX_LABELS = 256;

type Point = Statistics['timeline'][number];

export const NO_STATISTICS: Statistics = {
  passed: 0,
  discarded: 0,
  failed: 0,
  targets: [],
  events: [],
  sizes: [],
  strategies: [],
  samples: [],
  timeline: [],
};

/** Adds a slice's report to the sum of those before it. */
export function addReport(sum: Statistics, report: SearchReport): Statistics {
  const sizeCount = Math.max(sum.sizes.length, report.sizes.length);
  return {
    passed: sum.passed + report.passed,
    discarded: sum.discarded + report.discarded,
    failed: sum.failed + report.failed,
    targets: unite([...sum.targets, ...report.targets], 'label', (a, b) => (b.score > a.score ? b : a)),
    events: unite([...sum.events, ...report.events], 'label', (a, b) => ({ ...a, runs: a.runs + b.runs })),
    strategies: unite([...sum.strategies, ...report.strategies], 'name', (a, b) => ({
      name: a.name,
      runs: a.runs + b.runs,
      finds: a.finds + b.finds,
    })),
    sizes: Array.from({ length: sizeCount }, (_, at) => (sum.sizes[at] ?? 0) + (report.sizes[at] ?? 0)),
    samples: [...report.samples, ...sum.samples].slice(0, MAX_SAMPLES),
    timeline: extendTimeline(sum.timeline, report),
    timelineBaseline: Math.max(sum.timelineBaseline ?? 0, report.timelineBaseline ?? 0),
  };
}

function unite<Item>(items: readonly Item[], key: keyof Item, combine: (a: Item, b: Item) => Item): Item[] {
  const united = new Map<unknown, Item>();
  for (const item of items) {
    const known = united.get(item[key]);
    united.set(item[key], known === undefined ? item : combine(known, item));
  }
  return [...united.values()].slice(0, MAX_LABELS);
}

function extendTimeline(timeline: readonly Point[], report: SearchReport): Point[] {
  const start = timeline.at(-1) ?? { runs: 0, seconds: 0, branches: 0 };
  const added = [...report.timeline, report].map(({ runs, seconds, branches }) => ({
    runs: start.runs + runs,
    seconds: start.seconds + Math.min(seconds, report.seconds),
    // A slice climbs back through its corpus, which is no loss of coverage.
    branches: Math.max(start.branches, branches),
  }));
  // A flat stretch needs only its ends.
  const points = [...timeline, ...added].filter(
    ({ branches }, at, every) => every[at - 1]?.branches !== branches || every[at + 1]?.branches !== branches,
  );
  // The point whose neighbours are closest in time goes first, so that old and new stretches keep equal detail.
  while (points.length > MAX_TIMELINE_POINTS) {
    const spans = points.map(
      (_, at) => (points[at + 1]?.seconds ?? Infinity) - (points[at - 1]?.seconds ?? -Infinity),
    );
    points.splice(spans.indexOf(Math.min(...spans)), 1);
  }
  return points;
}

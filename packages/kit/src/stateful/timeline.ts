import type { Refutation, TimedCall } from './order-search.ts';
import { describeCall } from './transition.ts';
import { describeAllowed } from './verdicts.ts';

/** More rows than this would not fit the width of a terminal. */
const MAX_ROWS = 24;
const COLUMNS_PER_MOMENT = 2;

/** One row for each call. Time runs to the right, in the order of starts and ends and not to scale. */
export function drawTimeline(history: readonly TimedCall[], { culprit, allowed }: Refutation): string[] {
  const sorted = history.toSorted((left, right) => left.start - right.start);
  const shown = sorted.filter((call, index) => call === culprit || index >= sorted.length - MAX_ROWS);
  const times = shown.flatMap(({ start, end }) => [start, end]).filter(Number.isFinite);
  const moments = [...new Set(times)].sort((left, right) => left - right);
  const width = moments.length * COLUMNS_PER_MOMENT + 1;
  const column = (time: number): number =>
    time === Infinity ? width - 1 : moments.indexOf(time) * COLUMNS_PER_MOMENT;
  const labelWidth = Math.max(...shown.map(({ client }) => client.length));
  const rows = shown.map((call) => {
    const length = column(call.end) - column(call.start);
    const bar = length === 0 ? '|' : `|${'-'.repeat(length - 1)}${call.end === Infinity ? '?' : '|'}`;
    const lane = (' '.repeat(column(call.start)) + bar).padEnd(width);
    const expectation =
      allowed.length === 0 ? 'no order explains this' : `the model allows ${describeAllowed(allowed)}`;
    const remark = call === culprit ? `   <- ${expectation}` : '';
    return `${call.client.padEnd(labelWidth)}  ${lane}  ${describeCall(call)}${remark}`;
  });
  const hidden = sorted.length - shown.length;
  return hidden > 0 ? [`(${hidden} earlier calls left out)`, ...rows] : rows;
}

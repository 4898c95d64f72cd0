import type { CoverageTotals } from '@longcheck/protocol/api/common';
import type { ReactNode } from 'react';
import { Meter } from '../../components/meter.tsx';
import { formatPercent, NO_VALUE, share } from '../../text/format.ts';

type Totals = CoverageTotals | null | undefined;

/** Half of the last digit shown, in percentage points. */
const LEAST_CHANGE = 0.05;

export function lineShare(totals: Totals): number | undefined {
  return totals ? share(totals.coveredLines, totals.lines) : undefined;
}

/** Green is what plain runs reach, and violet what the search adds, as in the source view. */
export function CoverageMeter({ totals }: { totals: Totals }): ReactNode {
  const covered = lineShare(totals);
  if (!totals || covered === undefined) {
    return <span className="muted">{NO_VALUE}</span>;
  }
  const baseline = totals.baselineLines / totals.lines;
  return (
    <span
      className="meter-cell"
      title={`${totals.coveredLines} of ${totals.lines} lines, ${totals.baselineLines} by plain runs`}
    >
      <Meter
        parts={[
          { tone: 'good', fraction: baseline },
          { tone: 'accent', fraction: covered - baseline },
        ]}
      />
      {formatPercent(covered)}
    </span>
  );
}

/** In percentage points. */
export function CoverageChange({ from, to }: { from: Totals; to: Totals }): ReactNode {
  const before = lineShare(from);
  const after = lineShare(to);
  if (before === undefined || after === undefined) {
    return <span className="muted">{NO_VALUE}</span>;
  }
  const points = (after - before) * 100;
  if (Math.abs(points) < LEAST_CHANGE) {
    return <span className="muted">±0</span>;
  }
  return (
    <span className="toned" data-tone={points > 0 ? 'good' : 'bad'}>
      {points > 0 ? '+' : '−'}
      {Math.abs(points).toFixed(1)}
    </span>
  );
}

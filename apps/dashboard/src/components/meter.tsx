import type { ReactNode } from 'react';
import { formatCount, formatPercent } from '../text/format.ts';
import { Text } from './text.tsx';
import type { Tone } from './tone.ts';

export interface Part {
  tone: Tone;
  fraction: number;
}

/** Only a picture: the figures always stand beside it as text. */
export function Meter({ parts }: { parts: readonly Part[] }): ReactNode {
  return (
    <span className="meter" aria-hidden="true">
      {parts
        .filter((part) => part.fraction > 0)
        .map(({ tone, fraction }) => (
          <span key={tone} data-tone={tone} style={{ width: `max(2px, ${Math.min(fraction, 1) * 100}%)` }} />
        ))}
    </span>
  );
}

export function LegendEntry({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return (
    <span>
      <span className="dot" data-tone={tone} />
      {children}
    </span>
  );
}

interface BarsProps {
  rows: readonly { label: string; count: number }[];
  /** What the percentages are of. */
  total: number;
}

export function Bars({ rows, total }: BarsProps): ReactNode {
  const largest = Math.max(1, ...rows.map((row) => row.count));
  return (
    <ul className="bars">
      {rows.map(({ label, count }) => (
        <li key={label}>
          <span className="wrap">
            <Text code>{label}</Text>
          </span>
          <Meter parts={[{ tone: 'accent', fraction: count / largest }]} />
          <span className="muted" title={`${formatCount(count)} runs`}>
            {formatPercent(count / Math.max(1, total))}
          </span>
        </li>
      ))}
    </ul>
  );
}

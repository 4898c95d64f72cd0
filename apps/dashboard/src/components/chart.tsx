import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import uPlot from 'uplot';
import { useIsDark } from '../shell/theme.ts';
import { NO_VALUE } from '../text/format.ts';
import { CHART_HEIGHT, chartOptions, type ChartData } from './chart-options.ts';
import { LegendEntry } from './meter.tsx';

interface ChartProps {
  label: string;
  /** Keep it in a memo: a new object draws the chart afresh. */
  data: ChartData;
  onChoose?: (index: number) => void;
}

/** The legend gives the values under the pointer, or else the last ones. */
export function Chart({ label, data, onChoose }: ChartProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [pointed, setPointed] = useState<number>();
  const isDark = useIsDark();
  const choose = useEffectEvent((index: number) => onChoose?.(index));

  useEffect(() => {
    const element = container.current;
    if (element === null) {
      return undefined;
    }
    const hooks = { setCursor: [(plot: uPlot) => setPointed(plot.cursor.idx ?? undefined)] };
    const values = data.series.map((series) => [...series.values]);
    const plot = new uPlot({ ...chartOptions(data, element), hooks }, [[...data.x], ...values], element);
    plot.over.addEventListener('click', () => {
      if (typeof plot.cursor.idx === 'number') {
        choose(plot.cursor.idx);
      }
    });
    const observer = new ResizeObserver(() =>
      plot.setSize({ width: element.clientWidth, height: CHART_HEIGHT }),
    );
    observer.observe(element);
    return () => {
      observer.disconnect();
      plot.destroy();
    };
  }, [data, isDark]);

  const index = pointed ?? data.x.length - 1;
  const x = data.x[index];
  return (
    <figure className="chart" data-clickable={onChoose && ''}>
      <div ref={container} className="chart-plot" role="img" aria-label={label} />
      <figcaption className="legend">
        {data.series.map((series) => {
          const value = series.values[index];
          return (
            <LegendEntry key={series.label} tone={series.tone}>
              {series.label} <strong>{typeof value === 'number' ? data.formatY(value) : NO_VALUE}</strong>
            </LegendEntry>
          );
        })}
        {x !== undefined && <span>at {data.formatX(x)}</span>}
      </figcaption>
    </figure>
  );
}

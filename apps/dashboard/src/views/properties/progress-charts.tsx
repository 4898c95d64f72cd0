import type { PropertyDetail } from '@longcheck/protocol/api/properties';
import { useMemo, type ReactNode } from 'react';
import { useStable } from '../../api/stable.ts';
import { Card } from '../../components/card.tsx';
import type { ChartData } from '../../components/chart-options.ts';
import { Chart } from '../../components/chart.tsx';
import { formatCount, formatDuration } from '../../text/format.ts';

const AXES = {
  runs: { title: 'Coverage against runs', formatX: formatCount },
  seconds: { title: 'Coverage against time', formatX: formatDuration },
};

function ProgressChart({ property, axis }: { property: PropertyDetail; axis: keyof typeof AXES }): ReactNode {
  const { title, formatX } = AXES[axis];
  const timeline = useStable(property.timeline);
  const { timelineBaseline } = property;
  const data = useMemo((): ChartData => {
    // Most is found early and the rest ever more slowly, so the axis is logarithmic.
    const points = timeline
      .filter((point) => point[axis] > 0)
      .toSorted((a, b) => a[axis] - b[axis])
      .filter((point, index, all) => point[axis] !== all[index + 1]?.[axis]);
    return {
      x: points.map((point) => point[axis]),
      xScale: 'log',
      formatX,
      formatY: formatCount,
      series: [
        { label: 'Search', tone: 'accent', shape: 'steps', values: points.map(({ branches }) => branches) },
        {
          label: '100 plain runs',
          tone: 'good',
          shape: 'dashed',
          values: points.map(() => timelineBaseline ?? null),
        },
      ],
    };
  }, [timeline, timelineBaseline, axis, formatX]);
  return (
    data.x.length > 0 && (
      <Card title={title} actions={<span className="muted">in blocks of code</span>}>
        <Chart label={title} data={data} />
      </Card>
    )
  );
}

export function ProgressCharts({ property }: { property: PropertyDetail }): ReactNode {
  return (
    <div className="halves">
      <ProgressChart property={property} axis="seconds" />
      <ProgressChart property={property} axis="runs" />
    </div>
  );
}

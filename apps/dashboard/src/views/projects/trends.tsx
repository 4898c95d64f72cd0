import type { Commit } from '@longcheck/protocol/api/commits';
import { useRouter } from 'next/navigation';
import { useMemo, type ReactNode } from 'react';
import { useStable } from '../../api/stable.ts';
import { Card } from '../../components/card.tsx';
import type { ChartData } from '../../components/chart-options.ts';
import { Chart } from '../../components/chart.tsx';
import { useProject } from '../../shell/project.tsx';
import { formatCount, formatPercent, shortCommit } from '../../text/format.ts';
import { Branches } from '../commits/commit-label.tsx';

function percentOfLines(commit: Commit, lines: 'coveredLines' | 'baselineLines'): number | null {
  return commit.coverage?.lines ? (100 * commit.coverage[lines]) / commit.coverage.lines : null;
}

function chartsOf(commits: readonly Commit[]): { coverage: ChartData; failures: ChartData } {
  const overCommits = {
    x: commits.map((_, index) => index),
    xScale: 'items',
    formatX: (index: number) => shortCommit(commits[index]?.id ?? ''),
  } as const;
  return {
    coverage: {
      ...overCommits,
      maxY: 100,
      formatY: (percent) => formatPercent(percent / 100),
      series: [
        {
          label: 'Search',
          tone: 'accent',
          shape: 'area',
          values: commits.map((commit) => percentOfLines(commit, 'coveredLines')),
        },
        {
          label: 'Plain runs',
          tone: 'good',
          shape: 'dashed',
          values: commits.map((commit) => percentOfLines(commit, 'baselineLines')),
        },
      ],
    },
    failures: {
      ...overCommits,
      formatY: formatCount,
      series: [
        {
          label: 'Failing',
          tone: 'warn',
          shape: 'bars',
          values: commits.map(({ failures }) => failures.failing),
        },
        {
          label: 'Of which new',
          tone: 'bad',
          shape: 'bars',
          values: commits.map(({ failures }) => failures.new),
        },
      ],
    },
  };
}

/** `commits` is oldest first. */
export function Trends({
  commits,
  branch,
}: {
  commits: readonly Commit[];
  branch: string | null;
}): ReactNode {
  const router = useRouter();
  const { link } = useProject();
  const stable = useStable(commits);
  const charts = useMemo(() => chartsOf(stable), [stable]);
  const open = (index: number): void => router.push(link('commit', { id: commits[index]?.id }));
  const onBranch = branch !== null && (
    <span className="muted wrap">
      <Branches names={[branch]} />
    </span>
  );
  return (
    <div className="halves">
      <Card title="Line coverage" actions={onBranch}>
        <Chart label="Line coverage over commits" data={charts.coverage} onChoose={open} />
      </Card>
      <Card title="Failures" actions={onBranch}>
        <Chart label="Failures over commits" data={charts.failures} onChoose={open} />
      </Card>
    </div>
  );
}

'use client';

import type { CommitComparison } from '@longcheck/protocol/api/commits';
import type { ReactNode } from 'react';
import { Button } from '../../components/button.tsx';
import { Card, Stat, Stats } from '../../components/card.tsx';
import { Icon } from '../../components/icon.tsx';
import { Page } from '../../components/page.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { changeQuery, useParameter } from '../../navigation/address.ts';
import { useProject, useProjectQuery } from '../../shell/project.tsx';
import { formatCount, formatPercent } from '../../text/format.ts';
import { SourceLink } from '../source/file-table.tsx';
import { CommitFilter } from './commit-filter.tsx';
import { CommitLink } from './commit-label.tsx';
import { CoverageChange, CoverageMeter, lineShare } from './coverage.tsx';
import { FailureChangeCards } from './failure-changes.tsx';

function Differences({
  comparison: { base, head, changes, files },
}: {
  comparison: CommitComparison;
}): ReactNode {
  const columns: Column<CommitComparison['files'][number]>[] = [
    {
      title: 'File',
      main: true,
      cell: (file) => <SourceLink commit={file.head ? head.id : base.id} path={file.path} />,
    },
    { title: 'Base', align: 'end', wideOnly: true, cell: (file) => <CoverageMeter totals={file.base} /> },
    { title: 'Head', align: 'end', cell: (file) => <CoverageMeter totals={file.head} /> },
    { title: 'Change', align: 'end', cell: (file) => <CoverageChange from={file.base} to={file.head} /> },
  ];
  return (
    <>
      <Stats>
        {Object.entries({ Base: base, Head: head }).map(([side, commit]) => (
          <Stat key={side} label={`${side} coverage`} note={<CommitLink id={commit.id} />}>
            {formatPercent(lineShare(commit.coverage))}
          </Stat>
        ))}
        <Stat label="Change" note="percentage points">
          <CoverageChange from={base.coverage} to={head.coverage} />
        </Stat>
        <Stat
          label="New failures"
          tone={changes.new.total > 0 ? 'bad' : undefined}
          note={`${formatCount(changes.fixed.total)} fixed`}
        >
          {formatCount(changes.new.total)}
        </Stat>
      </Stats>
      <FailureChangeCards changes={changes} />
      <Card title="Files whose coverage differs" flush>
        <Table label="Files" rows={files} columns={columns} empty={<Empty title="No file differs" />} />
      </Card>
    </>
  );
}

export function ComparePage(): ReactNode {
  const { link } = useProject();
  const base = useParameter('base');
  const head = useParameter('head');
  const query = useProjectQuery('/comparison', base && head ? { query: { base, head } } : null);
  const actions = (
    <div className="row filters">
      <CommitFilter label="Base" parameter="base" unset="Choose a base" />
      <span className="wide-only muted">
        <Icon name="next" />
      </span>
      <CommitFilter label="Head" parameter="head" unset="Choose a head" />
      <Button onClick={() => changeQuery({ base: head, head: base })}>Swap</Button>
    </div>
  );
  return (
    <Page title="Compare commits" parent={{ href: link('commits'), label: 'Commits' }} actions={actions}>
      {base && head ? (
        <Loaded query={query}>{(comparison) => <Differences comparison={comparison} />}</Loaded>
      ) : (
        <Card flush>
          <Empty title="Choose two commits">The head is shown against the base.</Empty>
        </Card>
      )}
    </Page>
  );
}

import type { Commit } from '@longcheck/protocol/api/commits';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Filter } from '../../components/filters.tsx';
import { Empty } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { ProjectLink, useProject } from '../../shell/project.tsx';
import { formatCount } from '../../text/format.ts';
import { CommitByline, commitTitle } from './commit-label.tsx';
import { CoverageChange, CoverageMeter } from './coverage.tsx';

export function BranchFilter(): ReactNode {
  const options = useProject().overview.branches.map((branch) => ({ value: branch, label: branch }));
  return <Filter label="Branch" parameter="branch" unset="All branches" options={options} />;
}

function FailureCounts({ commit }: { commit: Commit }): ReactNode {
  const { failing, new: added, fixed, fixedOnBranch } = commit.failures;
  const searching = useProject().overview.activeCampaigns.some(
    (campaign) => campaign.commit.id === commit.id && campaign.state !== 'paused',
  );
  return (
    <span className="badges">
      {added > 0 && <Badge tone="bad">{formatCount(added)} new</Badge>}
      {failing > added && <Badge tone="warn">{formatCount(failing - added)} still failing</Badge>}
      {fixed > 0 && <Badge tone="good">{formatCount(fixed)} fixed</Badge>}
      {fixedOnBranch > 0 && <Badge tone="good">{formatCount(fixedOnBranch)} fixed on branch</Badge>}
      {searching && (
        <Badge tone="accent" live>
          Searching
        </Badge>
      )}
      {!searching && failing + fixed + fixedOnBranch === 0 && (
        <span className="muted">{commit.coverage === null ? 'Not searched' : 'None found'}</span>
      )}
    </span>
  );
}

export function CommitTable({ commits, limit }: { commits: readonly Commit[]; limit?: number }): ReactNode {
  const previousOf = (commit: Commit): Commit | undefined =>
    commits.find(({ id }) => id === commit.previousCommit);
  const columns: Column<Commit>[] = [
    {
      title: 'Commit',
      main: true,
      cell: (commit) => (
        <>
          <ProjectLink className="truncate strong" page="commit" query={{ id: commit.id }}>
            <Text>{commitTitle(commit)}</Text>
          </ProjectLink>
          <CommitByline commit={commit} />
        </>
      ),
    },
    { title: 'Failures', cell: (commit) => <FailureCounts commit={commit} /> },
    { title: 'Coverage', align: 'end', cell: ({ coverage }) => <CoverageMeter totals={coverage} /> },
    {
      title: 'Change',
      align: 'end',
      wideOnly: true,
      cell: (commit) => <CoverageChange from={previousOf(commit)?.coverage} to={commit.coverage} />,
    },
    { title: 'Uploaded', align: 'end', wideOnly: true, cell: ({ uploadedAt }) => <Time at={uploadedAt} /> },
  ];
  const empty = (
    <Empty title="No commits here">
      Each <code>longcheck upload</code> adds one.
    </Empty>
  );
  return (
    <Table
      label="Commits"
      rows={commits.slice(0, limit)}
      rowKey={({ id }) => id}
      columns={columns}
      empty={empty}
    />
  );
}

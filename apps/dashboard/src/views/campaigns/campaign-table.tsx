import type { Campaign } from '@longcheck/protocol/api/campaigns';
import type { ReactNode } from 'react';
import { Empty } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { ProjectLink } from '../../shell/project.tsx';
import { formatCount, shortCommit } from '../../text/format.ts';
import { Branches, commitTitle } from '../commits/commit-label.tsx';
import { CampaignBadge, timeSpent } from './campaign-state.tsx';

const COLUMNS: Column<Campaign>[] = [
  {
    title: 'Campaign',
    main: true,
    cell: ({ id, commit, branch }) => (
      <>
        <ProjectLink className="truncate strong" page="campaign" query={{ id }}>
          <Text>{commitTitle(commit)}</Text>
        </ProjectLink>
        <span className="truncate muted spaced">
          <code>{shortCommit(commit.id)}</code>
          <Branches names={branch === null ? [] : [branch]} />
        </span>
      </>
    ),
  },
  { title: 'State', cell: (campaign) => <CampaignBadge campaign={campaign} /> },
  { title: 'Search time', align: 'end', wideOnly: true, cell: timeSpent },
  { title: 'Runs', align: 'end', wideOnly: true, cell: ({ runs }) => formatCount(runs) },
  { title: 'Failures', align: 'end', cell: ({ failureCount }) => formatCount(failureCount) },
  { title: 'Started', align: 'end', wideOnly: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
];

export function CampaignTable({ campaigns }: { campaigns: readonly Campaign[] }): ReactNode {
  const empty = (
    <Empty title="No campaigns here">
      Each <code>longcheck upload</code> starts one.
    </Empty>
  );
  return <Table label="Campaigns" rows={campaigns} rowKey={({ id }) => id} columns={COLUMNS} empty={empty} />;
}

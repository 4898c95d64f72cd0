import type { AuditEntry } from '@longcheck/protocol/api/teams';
import type { ReactNode } from 'react';
import { useQuery } from '../../api/queries.ts';
import { Card } from '../../components/card.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { useParameter } from '../../navigation/address.ts';
import { QueryLink } from '../../navigation/link.tsx';
import { NO_VALUE } from '../../text/format.ts';

const ENTRIES_PER_PAGE = 50;

const COLUMNS: Column<AuditEntry>[] = [
  { title: 'When', cell: ({ at }) => <Time at={at} /> },
  {
    title: 'Who',
    cell: ({ actor }) => (
      <span className="truncate narrow">
        <Text>{actor.name}</Text>
        {actor.kind === 'token' && <span className="muted"> (token)</span>}
      </span>
    ),
  },
  {
    title: 'What',
    main: true,
    cell: ({ action, subject }) => (
      <span className="wrap">
        <code>{action}</code>{' '}
        <span className="muted">
          <Text>{subject}</Text>
        </span>
      </span>
    ),
  },
  {
    title: 'Address',
    wideOnly: true,
    cell: ({ address }) => <code className="muted">{address ?? NO_VALUE}</code>,
  },
];

/** A team's log, or with no team the server's. */
export function AuditLog({ title, team }: { title: string; team?: string }): ReactNode {
  const before = useParameter('before');
  const query = { before, limit: ENTRIES_PER_PAGE };
  const ofTeam = useQuery('GET /teams/:team/audit', team === undefined ? null : { team, query });
  const ofServer = useQuery('GET /audit', team === undefined ? { query } : null);
  const log = team === undefined ? ofServer : ofTeam;
  const last = log.data?.entries[ENTRIES_PER_PAGE - 1];
  const pages = (before !== undefined || last !== undefined) && (
    <nav className="row" aria-label="Pages">
      {before !== undefined && (
        <QueryLink className="button" changes={{ before: undefined }}>
          Newest
        </QueryLink>
      )}
      {last !== undefined && (
        <QueryLink className="button" changes={{ before: last.id }}>
          Older
        </QueryLink>
      )}
    </nav>
  );
  return (
    <Card title={title} flush footer={pages}>
      <Loaded query={log}>
        {({ entries }) => (
          <Table label={title} rows={entries} columns={COLUMNS} empty={<Empty title="No entries" />} />
        )}
      </Loaded>
    </Card>
  );
}

'use client';

import type { Workers } from '@longcheck/protocol/api/workers';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Card, Stat, Stats } from '../../components/card.tsx';
import { Page } from '../../components/page.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { useProjectQuery } from '../../shell/project.tsx';
import { formatCount } from '../../text/format.ts';
import { SliceTable } from './slice-table.tsx';

const COLUMNS: Column<Workers['workers'][number]>[] = [
  {
    title: 'Worker',
    main: true,
    cell: ({ name }) => (
      <span className="truncate strong">
        <Text>{name}</Text>
      </span>
    ),
  },
  {
    title: 'Sandbox',
    cell: ({ sandboxed }) => (
      <Badge tone={sandboxed ? 'good' : 'warn'}>{sandboxed ? 'Sandboxed' : 'No sandbox'}</Badge>
    ),
  },
  { title: 'Busy', align: 'end', cell: ({ running, capacity }) => `${running} of ${capacity}` },
  { title: 'Started', align: 'end', wideOnly: true, cell: ({ startedAt }) => <Time at={startedAt} /> },
  { title: 'Last seen', align: 'end', wideOnly: true, cell: ({ seenAt }) => <Time at={seenAt} /> },
];

export function WorkersPage(): ReactNode {
  const noWorkers = (
    <Empty title="No worker is running">
      Nothing is searched until one is. Start one with <code>longcheck-server worker</code>.
    </Empty>
  );
  return (
    <Page title="Workers" details="All projects share the workers and the queue.">
      <Loaded query={useProjectQuery('/workers', {})}>
        {({ workers, queue, slices }) => (
          <>
            <Stats>
              <Stat label="Workers" tone={workers.length === 0 ? 'bad' : undefined}>
                {formatCount(workers.length)}
              </Stat>
              <Stat label="Slices at once">
                {formatCount(workers.reduce((sum, { capacity }) => sum + capacity, 0))}
              </Stat>
              <Stat label="Running">{formatCount(queue.running)}</Stat>
              <Stat label="Waiting">{formatCount(queue.waiting)}</Stat>
            </Stats>
            <Card flush>
              <Table
                label="Workers"
                rows={workers}
                rowKey={({ id }) => id}
                columns={COLUMNS}
                empty={noWorkers}
              />
            </Card>
            <Card title="This project in the queue" flush>
              <SliceTable slices={slices} empty="Nothing is waiting or running" />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}

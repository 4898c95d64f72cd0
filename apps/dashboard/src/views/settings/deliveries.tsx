import type { Delivery, Webhook } from '@longcheck/protocol/api/webhooks';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { Pager, usePage } from '../../components/pager.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import type { Tone } from '../../components/tone.ts';
import { LIVE_MILLISECONDS, ProjectLink, useProjectQuery } from '../../shell/project.tsx';
import { capitalize } from '../../text/format.ts';

const TONES: Record<Delivery['state'], Tone> = { pending: 'warn', delivered: 'good', failed: 'bad' };

function LastAttempt({ delivery: { attempts, nextAttemptAt } }: { delivery: Delivery }): ReactNode {
  const last = attempts.at(-1);
  return (
    <span className="wrap muted">
      {last && <Text>{last.error ?? `Status ${last.status}`}</Text>}
      {last && nextAttemptAt !== null && (
        <>
          <br />
          Next try: <Time at={nextAttemptAt} />
        </>
      )}
    </span>
  );
}

const COLUMNS: Column<Delivery>[] = [
  { title: 'State', cell: ({ state }) => <Badge tone={TONES[state]}>{capitalize(state)}</Badge> },
  {
    title: 'Event',
    cell: ({ event, failureId }) =>
      failureId === null ? (
        event
      ) : (
        <ProjectLink className="link" page="failure" query={{ id: failureId }}>
          {event}
        </ProjectLink>
      ),
  },
  { title: 'Last answer', main: true, cell: (delivery) => <LastAttempt delivery={delivery} /> },
  { title: 'Attempts', align: 'end', wideOnly: true, cell: ({ attempts }) => attempts.length },
  { title: 'Created', wideOnly: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
];

export function Deliveries({ webhook }: { webhook: Webhook }): ReactNode {
  const query = useProjectQuery(
    '/webhooks/:webhook/deliveries',
    { webhook: webhook.id, query: usePage() },
    { everyMilliseconds: LIVE_MILLISECONDS },
  );
  return (
    <Card title={<Text code>{`Deliveries to ${webhook.url}`}</Text>} flush>
      <Loaded query={query}>
        {({ deliveries, total }) => (
          <>
            <Table
              label="Deliveries"
              rows={deliveries}
              columns={COLUMNS}
              empty={<Empty title="Nothing has been sent yet" />}
            />
            <Pager total={total} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

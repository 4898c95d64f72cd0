import type { Webhook, WebhookEvent } from '@longcheck/protocol/api/webhooks';
import { useState, type ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { optionsOf } from '../../components/filters.tsx';
import { Choice, Choices, SelectField, TextField, type Fields } from '../../components/form.tsx';
import { SecretDialog } from '../../components/secret-dialog.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { useAction } from '../../components/toasts.tsx';
import { changeQuery, useParameter } from '../../navigation/address.ts';
import { QueryLink } from '../../navigation/link.tsx';
import { useProject, useProjectQuery } from '../../shell/project.tsx';
import { Deliveries } from './deliveries.tsx';

const EVENTS: Record<WebhookEvent, string> = {
  'failure.new': 'A failure is found',
  'failure.regressed': 'A fixed failure comes back',
  'failure.fixed': 'A failure is fixed',
};
const FORMATS: Record<Webhook['format'], string> = { json: 'JSON', slack: 'Slack message' };

function WebhookActions({ webhook }: { webhook: string }): ReactNode {
  const target = { project: useProject().id, webhook };
  const run = useAction();

  function ping(): void {
    changeQuery({ webhook, page: undefined });
    run(
      () => change('POST /projects/:project/webhooks/:webhook/ping', target),
      'A test delivery is on its way',
    );
  }

  return (
    <span className="row-actions">
      <Button variant="quiet" onClick={ping}>
        Send a test
      </Button>
      <DialogButton
        label="Remove"
        variant="quiet"
        title="Remove this webhook?"
        submit="Remove"
        danger
        onSubmit={() => change('DELETE /projects/:project/webhooks/:webhook', target)}
      >
        <p className="muted">Its delivery log goes with it.</p>
      </DialogButton>
    </span>
  );
}

const COLUMNS: Column<Webhook>[] = [
  {
    title: 'Receiver',
    main: true,
    cell: ({ id, url, events }) => (
      <>
        <QueryLink className="truncate strong" changes={{ webhook: id, page: undefined }}>
          <Text code>{url}</Text>
        </QueryLink>
        <span className="truncate muted">{events.join(', ')}</span>
      </>
    ),
  },
  { title: 'Format', wideOnly: true, cell: ({ format }) => FORMATS[format] },
  { title: 'Actions', untitled: true, cell: ({ id }) => <WebhookActions webhook={id} /> },
];

export function Webhooks(): ReactNode {
  const project = useProject().id;
  const query = useProjectQuery('/webhooks', {}, { everyMilliseconds: 0 });
  const [secret, setSecret] = useState<string>();
  const chosenId = useParameter('webhook');
  const chosen = query.data?.webhooks.find(({ id }) => id === chosenId) ?? query.data?.webhooks[0];

  async function create(fields: Fields): Promise<void> {
    const events = fields.all('events') as WebhookEvent[];
    if (events.length === 0) {
      throw new Error('Choose at least one event.');
    }
    const body = { url: fields.text('url'), format: fields.text('format') as Webhook['format'], events };
    setSecret((await change('POST /projects/:project/webhooks', { project, body })).secret);
  }

  const actions = (
    <DialogButton label="New webhook" title="New webhook" submit="Add webhook" onSubmit={create}>
      <TextField label="URL" name="url" type="url" placeholder="https://" required />
      <SelectField label="Format" name="format" options={optionsOf(FORMATS)} />
      <Choices label="Send when">
        {Object.entries(EVENTS).map(([event, label]) => (
          <Choice key={event} name="events" value={event} defaultChecked>
            {label}
          </Choice>
        ))}
      </Choices>
    </DialogButton>
  );
  const empty = (
    <Empty title="No webhooks">
      Tell Slack or a service of your own when a failure is found, fixed or back.
    </Empty>
  );
  return (
    <>
      <Card title="Webhooks" actions={actions} flush>
        <Loaded query={query}>
          {({ webhooks }) => (
            <Table label="Webhooks" rows={webhooks} rowKey={({ id }) => id} columns={COLUMNS} empty={empty} />
          )}
        </Loaded>
      </Card>
      {chosen && <Deliveries webhook={chosen} />}
      {secret !== undefined && (
        <SecretDialog what="signing secret" secret={secret} onClose={() => setSecret(undefined)}>
          The receiver checks each delivery's signature with it. Slack does not need it.
        </SecretDialog>
      )}
    </>
  );
}

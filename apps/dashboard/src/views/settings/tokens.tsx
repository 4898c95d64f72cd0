import type { Scope } from '@longcheck/protocol/api/access';
import type { Token } from '@longcheck/protocol/api/tokens';
import { useState, type ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { optionsOf } from '../../components/filters.tsx';
import { Choice, Choices, SelectField, TextField, type Fields } from '../../components/form.tsx';
import { SecretDialog } from '../../components/secret-dialog.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { useProject, useProjectQuery } from '../../shell/project.tsx';
import { DAY_MILLISECONDS } from '../../text/format.ts';

const SCOPES: Record<Scope, string> = {
  upload: 'For your CI: uploads, reads source and triages.',
  report: 'For a laptop: replays examples and stores the failures it meets.',
  replay: "For a fork's CI: only replays examples. It cannot read source or write.",
};
const LIFETIMES = { 30: 'In 30 days', 90: 'In 90 days', 365: 'In a year', never: 'Never' };

function Revocation({ token }: { token: Token }): ReactNode {
  const project = useProject().id;
  if (token.revokedAt !== null) {
    return <Badge>Revoked</Badge>;
  }
  if (token.expiresAt !== null && Date.parse(token.expiresAt) < Date.now()) {
    return <Badge>Expired</Badge>;
  }
  return (
    <DialogButton
      label="Revoke"
      variant="quiet"
      title={`Revoke ${token.name}?`}
      submit="Revoke"
      danger
      onSubmit={() => change('DELETE /projects/:project/tokens/:token', { project, token: token.id })}
    >
      <p className="muted">Whatever uses this token stops working at once.</p>
    </DialogButton>
  );
}

const COLUMNS: Column<Token>[] = [
  {
    title: 'Name',
    main: true,
    cell: ({ name, ending }) => (
      <span className="truncate">
        <span className="strong">
          <Text>{name}</Text>
        </span>{' '}
        <code className="muted">…{ending}</code>
      </span>
    ),
  },
  { title: 'Scope', cell: ({ scope }) => scope },
  { title: 'Created', wideOnly: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
  { title: 'Last used', wideOnly: true, cell: ({ lastUsedAt }) => <Time at={lastUsedAt} /> },
  {
    title: 'Expires',
    wideOnly: true,
    cell: ({ expiresAt }) => (expiresAt === null ? 'never' : <Time at={expiresAt} />),
  },
  { title: 'Actions', untitled: true, align: 'end', cell: (token) => <Revocation token={token} /> },
];

export function Tokens(): ReactNode {
  const project = useProject().id;
  const query = useProjectQuery('/tokens', {}, { everyMilliseconds: 0 });
  const [secret, setSecret] = useState<string>();

  async function create(fields: Fields): Promise<void> {
    const days = fields.text('days');
    const expiresAt =
      days === 'never' ? null : new Date(Date.now() + Number(days) * DAY_MILLISECONDS).toISOString();
    const body = { name: fields.text('name'), scope: fields.text('scope') as Scope, expiresAt };
    setSecret((await change('POST /projects/:project/tokens', { project, body })).secret);
  }

  const actions = (
    <DialogButton label="New token" title="New token" submit="Create token" onSubmit={create}>
      <TextField label="Name" name="name" placeholder="GitHub Actions" maxLength={100} required />
      <Choices label="Scope">
        {Object.entries(SCOPES).map(([scope, use]) => (
          <Choice key={scope} type="radio" name="scope" value={scope} defaultChecked={scope === 'upload'}>
            <strong>{scope}</strong> <span className="muted">{use}</span>
          </Choice>
        ))}
      </Choices>
      <SelectField label="Expires" name="days" defaultValue="never" options={optionsOf(LIFETIMES)} />
    </DialogButton>
  );
  const empty = <Empty title="No tokens">A token lets a test run or your CI reach this project.</Empty>;
  return (
    <Card title="Tokens" actions={actions} flush>
      <Loaded query={query}>
        {({ tokens }) => (
          <Table label="Tokens" rows={tokens} rowKey={({ id }) => id} columns={COLUMNS} empty={empty} />
        )}
      </Loaded>
      {secret !== undefined && (
        <SecretDialog what="token" secret={secret} onClose={() => setSecret(undefined)}>
          The client reads it from <code>LONGCHECK_TOKEN</code>.
        </SecretDialog>
      )}
    </Card>
  );
}

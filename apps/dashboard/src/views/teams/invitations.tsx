import type { Role } from '@longcheck/protocol/api/access';
import type { Invitation } from '@longcheck/protocol/api/teams';
import { useState, type ReactNode } from 'react';
import { change, useQuery } from '../../api/queries.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { optionsOf } from '../../components/filters.tsx';
import { SelectField, TextField, type Fields } from '../../components/form.tsx';
import { SecretDialog } from '../../components/secret-dialog.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Time } from '../../components/time.tsx';
import { useAction } from '../../components/toasts.tsx';
import { ROLES, ROLES_EXPLAINED } from './roles.ts';

export function Invitations({ team }: { team: string }): ReactNode {
  const query = useQuery('GET /teams/:team/invitations', { team });
  const run = useAction();
  const [link, setLink] = useState<string>();

  async function invite(fields: Fields): Promise<void> {
    const body = { email: fields.text('email'), role: fields.text('role') as Role };
    setLink((await change('POST /teams/:team/invitations', { team, body })).url);
  }

  function withdraw(invitation: string): void {
    run(
      () => change('DELETE /teams/:team/invitations/:invitation', { team, invitation }),
      'Invitation withdrawn',
    );
  }

  const columns: Column<Invitation>[] = [
    { title: 'Email', main: true, cell: ({ email }) => <span className="truncate">{email}</span> },
    { title: 'Role', cell: ({ role }) => ROLES[role] },
    { title: 'Expires', wideOnly: true, cell: ({ expiresAt }) => <Time at={expiresAt} /> },
    {
      title: 'Actions',
      untitled: true,
      cell: ({ id }) => (
        <Button variant="quiet" onClick={() => withdraw(id)}>
          Withdraw
        </Button>
      ),
    },
  ];
  const actions = (
    <DialogButton label="Invite" title="Invite a person" submit="Create link" onSubmit={invite}>
      <TextField label="Email" name="email" type="email" required />
      <SelectField
        label="Role"
        hint={ROLES_EXPLAINED}
        name="role"
        defaultValue="member"
        options={optionsOf(ROLES)}
      />
    </DialogButton>
  );
  return (
    <Card title="Invitations" actions={actions} flush>
      <Loaded query={query}>
        {({ invitations }) => (
          <Table
            label="Invitations"
            rows={invitations}
            columns={columns}
            empty={<Empty title="No open invitations" />}
          />
        )}
      </Loaded>
      {link !== undefined && (
        <SecretDialog what="invitation link" secret={link} onClose={() => setLink(undefined)}>
          Send it to the person yourself: the server sends no email.
        </SecretDialog>
      )}
    </Card>
  );
}

'use client';

import type { ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { withQuery } from '../../api/request.ts';
import { Card } from '../../components/card.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { TextField } from '../../components/form.tsx';
import { Page } from '../../components/page.tsx';
import { Empty } from '../../components/states.tsx';
import { Table } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { Link } from '../../navigation/link.tsx';
import { useSession } from '../../shell/session.ts';
import { AuditLog } from './audit-log.tsx';
import { ROLES } from './roles.ts';

function NewTeam(): ReactNode {
  return (
    <DialogButton
      label="New team"
      title="New team"
      submit="Create team"
      onSubmit={(fields) => change('POST /teams', { body: { name: fields.text('name') } })}
    >
      <TextField label="Name" name="name" maxLength={100} required />
    </DialogButton>
  );
}

export function TeamsPage(): ReactNode {
  const { user, teams } = useSession();
  return (
    <Page
      title="Teams"
      details="A team owns projects, and its members see all of them."
      actions={user.operator && <NewTeam />}
    >
      <Card flush>
        <Table
          label="Teams"
          rows={teams}
          empty={
            <Empty title="You are in no team">Ask an administrator of your team for an invitation.</Empty>
          }
          columns={[
            {
              title: 'Team',
              main: true,
              cell: ({ id, name }) => (
                <Link className="strong truncate" href={withQuery('/team/', { id })}>
                  <Text>{name}</Text>
                </Link>
              ),
            },
            { title: 'Your role', cell: ({ role }) => ROLES[role] },
          ]}
        />
      </Card>
      {user.operator && <AuditLog title="Audit log of the server" />}
    </Page>
  );
}

import type { Role } from '@longcheck/protocol/api/access';
import type { Member } from '@longcheck/protocol/api/teams';
import type { ReactNode } from 'react';
import { change, useQuery } from '../../api/queries.ts';
import { Card } from '../../components/card.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { optionsOf } from '../../components/filters.tsx';
import { SelectField } from '../../components/form.tsx';
import { Loaded } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { Invitations } from './invitations.tsx';
import { ROLES, ROLES_EXPLAINED } from './roles.ts';

const COLUMNS: Column<Member>[] = [
  {
    title: 'Person',
    main: true,
    cell: ({ name, email }) => (
      <>
        <span className="truncate strong">
          <Text>{name}</Text>
        </span>
        <span className="truncate muted">{email}</span>
      </>
    ),
  },
  { title: 'Role', cell: ({ role }) => ROLES[role] },
];

function MemberActions({ team, member }: { team: string; member: Member }): ReactNode {
  const target = { team, user: member.id };
  return (
    <span className="row-actions">
      <DialogButton
        label="Change role"
        variant="quiet"
        title={`The role of ${member.name}`}
        submit="Change role"
        onSubmit={(fields) =>
          change('PATCH /teams/:team/members/:user', {
            ...target,
            body: { role: fields.text('role') as Role },
          })
        }
      >
        <SelectField
          label="Role"
          hint={ROLES_EXPLAINED}
          name="role"
          defaultValue={member.role}
          options={optionsOf(ROLES)}
        />
      </DialogButton>
      <DialogButton
        label="Remove"
        variant="quiet"
        title={`Remove ${member.name}?`}
        submit="Remove"
        danger
        onSubmit={() => change('DELETE /teams/:team/members/:user', target)}
      >
        <p className="muted">They lose access to all the team's projects at once. Their comments stay.</p>
      </DialogButton>
    </span>
  );
}

export function Members({ team, canAdminister }: { team: string; canAdminister: boolean }): ReactNode {
  const query = useQuery('GET /teams/:team/members', { team });
  const actions: Column<Member> = {
    title: 'Actions',
    untitled: true,
    cell: (member) => <MemberActions team={team} member={member} />,
  };
  return (
    <>
      <Card title="Members" flush footer={ROLES_EXPLAINED}>
        <Loaded query={query}>
          {({ members }) => (
            <Table
              label="Members"
              rows={members}
              rowKey={({ id }) => id}
              columns={canAdminister ? [...COLUMNS, actions] : COLUMNS}
            />
          )}
        </Loaded>
      </Card>
      {canAdminister && <Invitations team={team} />}
    </>
  );
}

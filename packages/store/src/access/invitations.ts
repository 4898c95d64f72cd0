import type { Role } from '@longcheck/protocol/api/access';
import type { Invitation } from '@longcheck/protocol/api/teams';
import type { Columns, Database } from '../database.ts';
import { createSecret, hashSecret, secondsFromNow } from './secrets.ts';

const INVITATION_SECONDS = 7 * 24 * 3600;

export type OpenInvitation = Columns<'invitations', 'id' | 'teamId' | 'email' | 'role'> & {
  readonly team: string;
};

/** Inviting an address again replaces its earlier invitation to that team. */
export async function createInvitation(
  database: Database,
  invitation: { teamId: string; invitedBy: string; email: string; role: Role },
): Promise<Invitation & { secret: string }> {
  const { secret, secretHash } = createSecret('lci');
  const email = invitation.email.toLowerCase();
  const values = { ...invitation, email, secretHash, expiresAt: secondsFromNow(INVITATION_SECONDS) };
  const { id } = await database
    .insertInto('invitations')
    .values(values)
    .onConflict((conflict) => conflict.columns(['teamId', 'email']).doUpdateSet(values))
    .returning('id')
    .executeTakeFirstOrThrow();
  return { id, email, role: values.role, expiresAt: values.expiresAt.toISOString(), secret };
}

export async function listInvitations(database: Database, teamId: string): Promise<Invitation[]> {
  const rows = await database
    .selectFrom('invitations')
    .select(['id', 'email', 'role', 'expiresAt'])
    .where('teamId', '=', teamId)
    .where('expiresAt', '>', new Date())
    .orderBy('email')
    .execute();
  return rows.map((row) => ({ ...row, expiresAt: row.expiresAt.toISOString() }));
}

/** In a transaction, what it finds stays locked, so that an invitation is accepted only once. */
export function findInvitations(
  database: Database,
  by: { secret: string } | { email: string },
): Promise<OpenInvitation[]> {
  return database
    .selectFrom('invitations')
    .innerJoin('teams', 'teams.id', 'invitations.teamId')
    .select(['invitations.id', 'teamId', 'teams.name as team', 'email', 'role'])
    .where((where) =>
      'secret' in by
        ? where('secretHash', '=', hashSecret(by.secret))
        : where('email', '=', by.email.toLowerCase()),
    )
    .where('expiresAt', '>', new Date())
    .forUpdate('invitations')
    .execute();
}

export function deleteInvitation(
  database: Database,
  teamId: string,
  id: string,
): Promise<{ email: string } | undefined> {
  return database
    .deleteFrom('invitations')
    .where('teamId', '=', teamId)
    .where('id', '=', id)
    .returning('email')
    .executeTakeFirst();
}

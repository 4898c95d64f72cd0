import type { FastifyReply } from 'fastify';
import type { Session } from '@longcheck/protocol/api/accounts';
import { type Actor, recordAudit } from '@longcheck/store/access/audit';
import { deleteInvitation, type OpenInvitation } from '@longcheck/store/access/invitations';
import { createSession, SESSION_SECONDS, type SignInMethod } from '@longcheck/store/access/sessions';
import { addMember, listTeams } from '@longcheck/store/access/teams';
import type { UserRow } from '@longcheck/store/access/users';
import type { Database } from '@longcheck/store/database';
import { audited } from '../frame/audit.ts';
import { setCookie } from '../frame/cookies.ts';

export function asActor(user: UserRow): Actor {
  return { kind: 'user', id: user.id, name: user.name };
}

export async function signIn(reply: FastifyReply, user: UserRow, method: SignInMethod): Promise<Session> {
  const secret = await audited(
    { request: reply.request, actor: asActor(user) },
    async (transaction, note) => {
      await note('session.start', method);
      return createSession(transaction, user.id, method);
    },
  );
  setCookie(reply, 'session', secret, SESSION_SECONDS);
  return describeSession(reply.server.services.database, user);
}

export async function describeSession(database: Database, user: UserRow | undefined): Promise<Session> {
  if (user === undefined) {
    return { user: null, teams: [] };
  }
  const { id, email, name, operator, passwordHash } = user;
  return {
    user: { id, email, name, operator, hasPassword: passwordHash !== null },
    teams: await listTeams(database, id),
  };
}

export async function joinTeam(
  transaction: Database,
  user: UserRow,
  { id, teamId, email, role }: OpenInvitation,
  address: string,
): Promise<void> {
  await deleteInvitation(transaction, teamId, id);
  await addMember(transaction, teamId, user.id, role);
  const subject = `${email} (${role})`;
  await recordAudit(transaction, {
    actor: asActor(user),
    action: 'invitation.accept',
    subject,
    teamId,
    address,
  });
}

import type { Role } from '@longcheck/protocol/api/access';
import { teamRoutes } from '@longcheck/protocol/api/teams';
import { invitationLink } from '@longcheck/protocol/links';
import { listAudit, recordAudit } from '@longcheck/store/access/audit';
import { createInvitation, deleteInvitation, listInvitations } from '@longcheck/store/access/invitations';
import { changeMember, createTeam, listMembers } from '@longcheck/store/access/teams';
import { inTransaction } from '@longcheck/store/database';
import type { FastifyInstance } from 'fastify';
import { audited } from '../frame/audit.ts';
import { ApiError } from '../frame/errors.ts';
import { addRoute, type HandlerInput } from '../frame/route.ts';
import type { Services } from '../frame/services.ts';

export function addTeamRoutes(api: FastifyInstance, services: Services): void {
  const { database } = services;

  addRoute(api, teamRoutes.createTeam, ({ body, session, actor, request }) =>
    inTransaction(database, async (transaction) => {
      const team = await createTeam(transaction, body.name, session.user.id);
      const entry = {
        actor,
        action: 'team.create',
        subject: team.name,
        teamId: team.id,
        address: request.ip,
      };
      await recordAudit(transaction, entry);
      return team;
    }),
  );

  addRoute(api, teamRoutes.listMembers, async ({ teamId }) => ({
    members: await listMembers(database, teamId),
  }));
  addRoute(api, teamRoutes.setRole, (input) => setRole(input, input.body.role));
  addRoute(api, teamRoutes.removeMember, (input) => setRole(input, null));

  addRoute(api, teamRoutes.listInvitations, async ({ teamId }) => ({
    invitations: await listInvitations(database, teamId),
  }));

  addRoute(api, teamRoutes.invite, (input) =>
    audited(input, async (transaction, note) => {
      const { teamId, session, body } = input;
      const { secret, ...invitation } = await createInvitation(transaction, {
        ...body,
        teamId,
        invitedBy: session.user.id,
      });
      await note('invitation.create', `${invitation.email} (${invitation.role})`);
      return { ...invitation, url: `${services.publicUrl}${invitationLink(secret)}` };
    }),
  );

  addRoute(api, teamRoutes.withdrawInvitation, (input) =>
    audited(input, async (transaction, note) => {
      const invitation = await deleteInvitation(transaction, input.teamId, input.params.invitation);
      if (invitation === undefined) {
        throw new ApiError(404, 'not-found', 'This team has no such invitation.');
      }
      await note('invitation.withdraw', invitation.email);
      return {};
    }),
  );

  addRoute(api, teamRoutes.listAudit, async ({ teamId, query }) => ({
    entries: await listAudit(database, teamId, query),
  }));
  addRoute(api, teamRoutes.listServerAudit, async ({ query }) => ({
    entries: await listAudit(database, null, query),
  }));
}

function setRole(
  input: HandlerInput<typeof teamRoutes.removeMember>,
  role: Role | null,
): Promise<Record<string, never>> {
  return audited(input, async (transaction, note) => {
    const member = await changeMember(transaction, { teamId: input.teamId, userId: input.params.user, role });
    if (member === 'not-a-member') {
      throw new ApiError(404, 'not-found', 'This team has no such member.');
    }
    if (member === 'last-administrator') {
      throw new ApiError(
        409,
        'last-administrator',
        'A team needs an administrator. Appoint another one first.',
      );
    }
    const name = member.email ?? member.name;
    await (role === null
      ? note('member.remove', name)
      : note('member.change', `${name} (${member.role} to ${role})`));
    return {};
  });
}

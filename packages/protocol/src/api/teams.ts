import * as z from 'zod';
import { roleSchema } from './access.ts';
import { emailSchema, instantSchema, nameSchema, rowIdSchema } from './names.ts';

export const teamSchema = z.object({ id: z.string(), name: z.string(), role: roleSchema });
export type Team = z.infer<typeof teamSchema>;

export const memberSchema = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string().nullable(),
  role: roleSchema,
});
export type Member = z.infer<typeof memberSchema>;

export const invitationSchema = z.object({
  id: z.string(),
  email: z.string(),
  role: roleSchema,
  expiresAt: instantSchema,
});
export type Invitation = z.infer<typeof invitationSchema>;

export const auditEntrySchema = z.object({
  id: z.int(),
  at: instantSchema,
  actor: z.object({ kind: z.enum(['user', 'token', 'server']), id: z.string().nullable(), name: z.string() }),
  action: z.string(),
  subject: z.string(),
  projectId: z.string().nullable(),
  address: z.string().nullable(),
});
export type AuditEntry = z.infer<typeof auditEntrySchema>;

const inTeam = z.object({ team: rowIdSchema });
const auditPage = {
  query: z.object({
    before: z.coerce.number().int().positive().optional(),
    limit: z.coerce.number().int().min(1).max(500).default(100),
  }),
  response: z.object({ entries: z.array(auditEntrySchema) }),
};

export const teamRoutes = {
  createTeam: {
    method: 'POST',
    path: '/teams',
    access: 'operator',
    summary: 'Create a team, with you as its administrator',
    body: z.object({ name: nameSchema }),
    response: teamSchema,
  },
  listMembers: {
    method: 'GET',
    path: '/teams/:team/members',
    access: 'team-read',
    summary: "A team's members",
    params: inTeam,
    response: z.object({ members: z.array(memberSchema) }),
  },
  setRole: {
    method: 'PATCH',
    path: '/teams/:team/members/:user',
    access: 'team-administer',
    summary: "Change a member's role. A team always keeps one administrator",
    params: inTeam.extend({ user: rowIdSchema }),
    body: z.object({ role: roleSchema }),
    response: z.object({}),
  },
  removeMember: {
    method: 'DELETE',
    path: '/teams/:team/members/:user',
    access: 'team-administer',
    summary: 'Remove a member',
    params: inTeam.extend({ user: rowIdSchema }),
    response: z.object({}),
  },
  listInvitations: {
    method: 'GET',
    path: '/teams/:team/invitations',
    access: 'team-administer',
    summary: 'The invitations that can still be accepted',
    params: inTeam,
    response: z.object({ invitations: z.array(invitationSchema) }),
  },
  invite: {
    method: 'POST',
    path: '/teams/:team/invitations',
    access: 'team-administer',
    summary: 'Invite a person. The link is shown once, for you to pass on',
    params: inTeam,
    body: z.object({ email: emailSchema, role: roleSchema }),
    response: invitationSchema.extend({ url: z.string() }),
  },
  withdrawInvitation: {
    method: 'DELETE',
    path: '/teams/:team/invitations/:invitation',
    access: 'team-administer',
    summary: 'Withdraw an invitation',
    params: inTeam.extend({ invitation: rowIdSchema }),
    response: z.object({}),
  },
  listAudit: {
    method: 'GET',
    path: '/teams/:team/audit',
    access: 'team-administer',
    summary: "A team's audit log, newest first",
    params: inTeam,
    ...auditPage,
  },
  listServerAudit: {
    method: 'GET',
    path: '/audit',
    access: 'operator',
    summary: 'The audit entries of no team, such as sign-ins, newest first',
    ...auditPage,
  },
} as const;

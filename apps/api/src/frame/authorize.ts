import {
  type Access,
  PROJECT_ACCESS,
  type ProjectAccess,
  type Role,
  roleIncludes,
  type Scope,
  scopeIncludes,
  TEAM_ACCESS,
  type TeamAccess,
} from '@longcheck/protocol/api/access';
import { rowIdSchema } from '@longcheck/protocol/api/names';
import type { Actor } from '@longcheck/store/access/audit';
import { findProjectRole } from '@longcheck/store/access/projects';
import type { OpenSession } from '@longcheck/store/access/sessions';
import { findTeamRole } from '@longcheck/store/access/teams';
import type { TokenRow } from '@longcheck/store/access/tokens';
import type { Database } from '@longcheck/store/database';
import type { Caller } from './caller.ts';
import { ApiError } from './errors.ts';

interface ProjectGrant {
  readonly projectId: string;
  readonly actor: Actor;
  /** Null for a token. */
  readonly role: Role | null;
  /** Only for a token. */
  readonly scope?: Scope;
}

interface PersonGrant {
  readonly session: OpenSession;
  readonly actor: Actor;
}

/** What a handler learns from its route's access having been checked. */
export type Grant<Needed extends Access> = Needed extends ProjectAccess
  ? ProjectGrant
  : Needed extends TeamAccess
    ? PersonGrant & { readonly teamId: string }
    : Needed extends 'anyone'
      ? { readonly session: OpenSession | undefined }
      : PersonGrant;

export async function authorize(
  database: Database,
  access: Access,
  caller: Caller,
  { project, team }: { project?: string; team?: string },
): Promise<Grant<Access>> {
  if (access === 'anyone') {
    return { session: caller.kind === 'person' ? caller.session : undefined };
  }
  if (caller.kind === 'nobody') {
    throw new ApiError(401, 'unauthorized', caller.reason);
  }
  if (caller.kind === 'token') {
    return authorizeToken(access, caller.token, project);
  }
  const { session } = caller;
  const { user } = session;
  const actor: Actor = { kind: 'user', id: user.id, name: user.name };
  if (access === 'person' || access === 'operator') {
    if (access === 'operator' && !user.operator) {
      throw new ApiError(403, 'forbidden', "Only the server's administrator may do this.");
    }
    return { session, actor };
  }
  if (isProjectAccess(access)) {
    const projectId = requireId(project, 'project');
    const role = await findProjectRole(database, user.id, projectId);
    return { projectId, actor, role: requireRole(role, PROJECT_ACCESS[access].role, 'project') };
  }
  const teamId = requireId(team, 'team');
  requireRole(await findTeamRole(database, user.id, teamId), TEAM_ACCESS[access], 'team');
  return { session, actor, teamId };
}

export function isProjectAccess(access: Access): access is ProjectAccess {
  return Object.hasOwn(PROJECT_ACCESS, access);
}

function authorizeToken(access: Access, token: TokenRow, project: string | undefined): ProjectGrant {
  const scope = isProjectAccess(access) ? PROJECT_ACCESS[access].scope : null;
  if (scope === null) {
    throw new ApiError(403, 'forbidden', 'A token cannot do this. Sign in to the dashboard instead.');
  }
  if (project !== '-' && project !== token.projectId) {
    throw unknown('project');
  }
  if (!scopeIncludes(token.scope, scope)) {
    const message = `This needs a token with the scope "${scope}", and yours has "${token.scope}".`;
    throw new ApiError(403, 'forbidden', message);
  }
  return {
    projectId: token.projectId,
    actor: { kind: 'token', id: token.id, name: token.name },
    role: null,
    scope: token.scope,
  };
}

function requireId(id: string | undefined, thing: string): string {
  const parsed = rowIdSchema.safeParse(id);
  if (!parsed.success) {
    throw unknown(thing);
  }
  return parsed.data;
}

function requireRole(held: Role | undefined, needed: Role, thing: string): Role {
  if (held === undefined) {
    throw unknown(thing);
  }
  if (!roleIncludes(held, needed)) {
    const message = `This needs the role "${needed}", and yours is "${held}". Ask an administrator of the team.`;
    throw new ApiError(403, 'forbidden', message);
  }
  return held;
}

/** The same answer whether it does not exist or belongs to someone else. */
function unknown(thing: string): ApiError {
  return new ApiError(404, 'not-found', `There is no such ${thing}, or you have no access to it.`);
}

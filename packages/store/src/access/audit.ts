import type { AuditEntry } from '@longcheck/protocol/api/teams';
import type { Database } from '../database.ts';

/** Who did something: a person, a token, or a command run on the server. */
export interface Actor {
  readonly kind: 'user' | 'token' | 'server';
  readonly id: string | null;
  readonly name: string;
}

export const SERVER_ACTOR: Actor = { kind: 'server', id: null, name: 'longcheck-server' };

export interface AuditRecord {
  readonly actor: Actor;
  readonly action: string;
  readonly subject: string;
  /** Taken from the project where there is one. An entry with neither is for operators. */
  readonly teamId?: string;
  readonly projectId?: string;
  readonly address?: string;
}

export async function recordAudit(database: Database, record: AuditRecord): Promise<void> {
  const { actor, teamId, projectId, ...rest } = record;
  const teamOfProject = database
    .selectFrom('projects')
    .select('teamId')
    .where('id', '=', projectId ?? null);
  await database
    .insertInto('auditEntries')
    .values({
      ...rest,
      teamId: teamId ?? teamOfProject,
      projectId,
      actorKind: actor.kind,
      actorId: actor.id,
      actorName: actor.name,
    })
    .execute();
}

export async function listAudit(
  database: Database,
  teamId: string | null,
  page: { before?: number; limit: number },
): Promise<AuditEntry[]> {
  const rows = await database
    .selectFrom('auditEntries')
    .selectAll()
    .where('teamId', teamId === null ? 'is' : '=', teamId)
    .where('id', '<', page.before ?? Number.MAX_SAFE_INTEGER)
    .orderBy('id', 'desc')
    .limit(page.limit)
    .execute();
  return rows.map(({ id, at, actorKind, actorId, actorName, action, subject, projectId, address }) => ({
    id,
    at: at.toISOString(),
    actor: { kind: actorKind, id: actorId, name: actorName },
    action,
    subject,
    projectId,
    address,
  }));
}

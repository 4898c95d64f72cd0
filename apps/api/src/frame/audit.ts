import { type Actor, recordAudit } from '@longcheck/store/access/audit';
import { type Database, inTransaction } from '@longcheck/store/database';
import type { FastifyRequest } from 'fastify';

interface Audited {
  readonly request: FastifyRequest;
  readonly actor: Actor;
  readonly projectId?: string;
  readonly teamId?: string;
}

type Note = (action: string, subject: string) => Promise<void>;

/** Makes a change and its entry in the audit log in one transaction, so that neither exists without the other. */
export function audited<Result>(
  { request, actor, projectId, teamId }: Audited,
  change: (transaction: Database, note: Note) => Promise<Result>,
): Promise<Result> {
  return inTransaction(request.server.services.database, (transaction) =>
    change(transaction, (action, subject) =>
      recordAudit(transaction, { actor, action, subject, projectId, teamId, address: request.ip }),
    ),
  );
}

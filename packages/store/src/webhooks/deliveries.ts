import type { WebhookEvent } from '@longcheck/protocol/api/webhooks';
import type { Columns, Database } from '../database.ts';
import { loadFailures } from '../failures/read.ts';
import type { ProjectView } from '../projects/lock.ts';
import { all, json, run } from '../statement.ts';

/** Runs in the transaction that changes the failure, so that an event is neither lost nor made twice. */
export async function announce(
  transaction: Database,
  view: ProjectView,
  event: WebhookEvent,
  failureId: string,
): Promise<void> {
  const [failure] = await loadFailures(transaction, view, [failureId], { whole: false });
  await run(transaction)`
    insert into deliveries (webhook_id, event, failure)
    select id, ${event}, ${json(failure)} from webhooks where project_id = ${view.projectId} and ${event} = any(events)`;
}

export interface DueDelivery
  extends
    Columns<'webhooks', 'url' | 'format' | 'secret'>,
    Columns<'deliveries', 'id' | 'event' | 'failure' | 'createdAt'> {
  readonly project: Columns<'projects', 'id' | 'name'>;
  readonly attemptCount: number;
}

/**
 * Takes the oldest due delivery of each webhook. If the caller dies, another takes it a minute later. While a first
 * attempt is under way the rest wait, or a second scheduler could announce a fix before its failure.
 */
export function takeDueDeliveries(database: Database, limit: number): Promise<DueDelivery[]> {
  return all<DueDelivery>(database)`
    update deliveries d set next_attempt_at = now() + interval '1 minute'
    from webhooks w join projects p on p.id = w.project_id
    where w.id = d.webhook_id and d.next_attempt_at <= now() and d.id in (
      select id from deliveries where id in (
        select distinct on (webhook_id) id from deliveries where next_attempt_at <= now() and webhook_id not in (
          select webhook_id from deliveries where next_attempt_at > now() and attempts = '[]')
        order by webhook_id, created_at)
      order by next_attempt_at limit ${limit} for update skip locked)
    returning d.id, d.event, d.failure, d.created_at, jsonb_array_length(d.attempts) as attempt_count,
      w.url, w.format, w.secret, json_build_object('id', p.id, 'name', p.name) as project`;
}

export interface DeliveryAttempt {
  readonly status: number | null;
  /** Null if it was delivered. */
  readonly error: string | null;
  /** Null to give up. */
  readonly retryInSeconds: number | null;
}

export async function recordAttempt(database: Database, id: string, attempt: DeliveryAttempt): Promise<void> {
  const { status, error, retryInSeconds } = attempt;
  const undelivered = retryInSeconds === null ? 'failed' : 'pending';
  await run(database)`
    update deliveries set state = ${error === null ? 'delivered' : undelivered},
      attempts = attempts || ${json([{ at: new Date().toISOString(), status, error }])},
      next_attempt_at = now() + make_interval(secs => ${error === null ? null : retryInSeconds})
    where id = ${id} and state = 'pending'`;
}

import { randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import type { Delivery, NewWebhook, Webhook } from '@longcheck/protocol/api/webhooks';
import type { Database } from '../database.ts';
import { withProjectLock } from '../projects/lock.ts';
import { found, Refusal } from '../refusal.ts';
import { all, first, one, page, type Page } from '../statement.ts';

export const MAX_WEBHOOKS = 20;

const WEBHOOK = sql`id, url, format, events, to_json(created_at) as created_at`;
const DELIVERY = sql`id, event, failure->>'id' as failure_id, state, attempts,
  to_json(created_at) as created_at, to_json(next_attempt_at) as next_attempt_at`;

export function listWebhooks(database: Database, projectId: string): Promise<Webhook[]> {
  return all<Webhook>(database)`
    select ${WEBHOOK} from webhooks w where project_id = ${projectId} order by w.created_at`;
}

export function createWebhook(
  database: Database,
  projectId: string,
  { url, format, events }: NewWebhook,
): Promise<Webhook & { secret: string }> {
  return withProjectLock(database, projectId, async (transaction) => {
    if ((await listWebhooks(transaction, projectId)).length >= MAX_WEBHOOKS) {
      throw new Refusal('limit', `A project can have ${MAX_WEBHOOKS} webhooks. Remove one first.`);
    }
    // The form that Standard Webhooks libraries take.
    const secret = `whsec_${randomBytes(32).toString('base64')}`;
    return one<Webhook & { secret: string }>(transaction)`
      insert into webhooks (project_id, url, format, events, secret)
      values (${projectId}, ${url}, ${format}, ${[...new Set(events)]}, ${secret}) returning ${WEBHOOK}, secret`;
  });
}

export async function deleteWebhook(database: Database, projectId: string, id: string): Promise<Webhook> {
  const webhook = await first<Webhook>(database)`
    delete from webhooks where project_id = ${projectId} and id = ${id} returning ${WEBHOOK}`;
  return found(webhook, 'webhook');
}

export async function pingWebhook(database: Database, projectId: string, id: string): Promise<Delivery> {
  const delivery = await first<Delivery>(database)`
    insert into deliveries (webhook_id, event)
    select id, 'ping' from webhooks where project_id = ${projectId} and id = ${id} returning ${DELIVERY}`;
  return found(delivery, 'webhook');
}

export async function listDeliveries(
  database: Database,
  projectId: string,
  id: string,
  range: Page,
): Promise<{ deliveries: Delivery[]; total: number }> {
  const webhook = await first<{ total: number }>(database)`
    select (select count(*) from deliveries where webhook_id = w.id) as total
    from webhooks w where project_id = ${projectId} and id = ${id}`;
  const { total } = found(webhook, 'webhook');
  const deliveries = await all<Delivery>(database)`
    select ${DELIVERY} from deliveries d where webhook_id = ${id} order by d.created_at desc ${page(range)}`;
  return { deliveries, total };
}

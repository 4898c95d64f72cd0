import { sql } from 'kysely';
import type { Database } from '../database.ts';
import { type Fragment, run } from '../statement.ts';

/** Also how soon a worker hears that its slice was cancelled. */
export const RENEW_SECONDS = 2;
/** Long enough to outlast a restart of Postgres or a starved worker. */
const LEASE_SECONDS = 30;

export const NEW_LEASE_END = sql`now() + make_interval(secs => ${LEASE_SECONDS})`;

/** One worker's right to run one slice. A later attempt ends it. */
export interface Lease {
  readonly id: string;
  readonly projectId: string;
  readonly attempt: number;
}

export function held({ id, projectId, attempt }: Lease): Fragment {
  return sql`slices.id = ${id} and slices.project_id = ${projectId}
    and slices.attempts = ${attempt} and slices.state = 'running'`;
}

/** False when the slice was cancelled or given to another worker. */
export async function renewSlice(database: Database, lease: Lease): Promise<boolean> {
  return (await run(database)`update slices set lease_ends_at = ${NEW_LEASE_END} where ${held(lease)}`) > 0;
}

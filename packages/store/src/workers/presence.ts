import { sql } from 'kysely';
import type { Columns, Database } from '../database.ts';
import { one, run } from '../statement.ts';

/** A worker reports every five seconds. */
export const PRESENT = sql`workers.seen_at > now() - interval '30 seconds'`;

export type WorkerReport = Columns<'workers', 'id' | 'name' | 'capacity' | 'sandboxed'>;

export async function reportWorker(database: Database, worker: WorkerReport): Promise<void> {
  await run(database)`
    insert into workers (id, name, capacity, sandboxed)
    values (${worker.id}, ${worker.name}, ${worker.capacity}, ${worker.sandboxed})
    on conflict (id) do update set seen_at = now(), capacity = excluded.capacity`;
}

export async function removeWorker(database: Database, id: string): Promise<void> {
  await run(database)`delete from workers where id = ${id}`;
}

export function countSlices(database: Database): Promise<{ waiting: number; running: number }> {
  return one<{ waiting: number; running: number }>(database)`
    select count(*) filter (where state = 'waiting') as waiting, count(*) filter (where state = 'running') as running
    from slices where ended_at is null`;
}

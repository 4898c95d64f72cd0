import type { Workers } from '@longcheck/protocol/api/workers';
import { SLICE_SUMMARY } from '../campaigns/read.ts';
import type { Database } from '../database.ts';
import { all } from '../statement.ts';
import { countSlices, PRESENT } from './presence.ts';

const MAX_SLICES_SHOWN = 500;

/** Of other projects it gives only counts. */
export async function getWorkers(database: Database, projectId: string): Promise<Workers> {
  const workers = await all<Workers['workers'][number]>(database)`
    select id, name, capacity, sandboxed, to_json(started_at) as started_at, to_json(seen_at) as seen_at,
      (select count(*) from slices where ended_at is null and state = 'running' and worker_id = workers.id) as running
    from workers where ${PRESENT} order by name, id`;
  const slices = await all<Workers['slices'][number]>(database)`
    select ${SLICE_SUMMARY}, s.campaign_id from slices s where s.project_id = ${projectId} and s.ended_at is null
    order by s.state, s.created_at limit ${MAX_SLICES_SHOWN}`;
  return { workers, queue: await countSlices(database), slices };
}

import { type Database, inTransaction } from '../database.ts';
import { run } from '../statement.ts';
import { lockBlobs } from './create.ts';

/** How long an upload that was cut off can be resumed. */
const UNUSED_BLOB_SECONDS = 24 * 3600;

/** Deletes the blobs that no snapshot needs, and gives their projects the room back. */
export async function collectBlobs(database: Database): Promise<void> {
  for (const { projectId } of await database.selectFrom('projectStorage').select('projectId').execute()) {
    await inTransaction(database, async (transaction) => {
      await lockBlobs(transaction, projectId);
      await run(transaction)`
        with deleted as (
          delete from blobs where id in (
            select id from blobs
            where project_id = ${projectId} and used_at < now() - make_interval(secs => ${UNUSED_BLOB_SECONDS})
            except select unnest(blob_ids) from snapshots where project_id = ${projectId}
          )
          returning stored_size
        )
        update project_storage set bytes = bytes - (select coalesce(sum(stored_size), 0) from deleted)
        where project_id = ${projectId}`;
    });
  }
}

import type { Columns, Database } from '../database.ts';
import { first } from '../statement.ts';

export interface SliceRow
  extends
    Columns<
      'slices',
      'id' | 'projectId' | 'campaignId' | 'commitKey' | 'snapshotId' | 'purpose' | 'file' | 'seed'
    >,
    Columns<'slices', 'state' | 'attempts' | 'strikes' | 'met' | 'loadError'> {
  /** Null for a tree with uncommitted changes, whose corpus must not displace its branch's. */
  readonly branch: string | null;
  /** False once its commit was uploaded again with other files. */
  readonly isCommitSnapshot: boolean;
}

export function findSlice(database: Database, projectId: string, id: string): Promise<SliceRow | undefined> {
  return first<SliceRow>(database)`
    select s.id, s.project_id, s.campaign_id, s.commit_key, s.snapshot_id, s.purpose, s.file, s.seed, s.state,
      s.attempts, s.strikes, s.met, s.load_error, case when not c.dirty then campaigns.branch end as branch,
      s.snapshot_id is not distinct from c.snapshot_id as is_commit_snapshot
    from slices s join commits c on c.key = s.commit_key left join campaigns on campaigns.id = s.campaign_id
    where s.project_id = ${projectId} and s.id = ${id}`;
}

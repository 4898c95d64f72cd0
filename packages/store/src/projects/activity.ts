import type { Database } from '../database.ts';
import { value } from '../statement.ts';

/** Whether any project has a campaign, a slice, a failure to judge or a commit to link. */
export function hasWorkToSchedule(database: Database): Promise<boolean> {
  return value<boolean>(database)`
    select exists (select from campaigns where ended_at is null) or exists (select from slices where ended_at is null)
      or exists (select from failures where needs_review)
      or exists (select from project_states where linked_version <> history_version)`;
}

import type { GroupMember, News } from '@longcheck/judge/announcements';
import type { Groupable } from '@longcheck/judge/groups';
import type { Columns, Database } from '../database.ts';
import { all, json, run } from '../statement.ts';

export interface Sibling extends Groupable, Omit<GroupMember, 'news'> {
  readonly isOpen: boolean;
  readonly isUncommitted: boolean;
  readonly group: string;
}

/** The failures of one property, oldest first. Of the fixed ones, only those that are named or were in a group. */
export async function listSiblings(
  database: Database,
  projectId: string,
  lineage: string,
  named: readonly string[],
): Promise<Sibling[]> {
  const rows = await all<Omit<Sibling, 'cause'> & Columns<'failures', 'cause'>>(database)`
    select id, cause, set_apart as is_set_apart, state = 'open' as is_open, authors is not null as is_uncommitted, told,
      coalesce(group_id, id) as "group", mute_reason is not null as muted, jsonb_array_length(episodes) > 1 as has_regressed,
      (select symptom->>'signature' from failure_examples where id = best_example_id) as signature
    from failures where project_id = ${projectId} and lineage = ${lineage} and is_root
      and (state = 'open' or id = any(${named}) or group_id is not null)
    order by first_seen_at, id`;
  return rows.map((row) => ({ ...row, cause: row.cause ?? undefined }));
}

/** `groups` has the group of each failure, by its id. Needs the project's lock. */
export async function saveGroups(
  transaction: Database,
  projectId: string,
  groups: ReadonlyMap<string, string>,
): Promise<void> {
  const shared = new Set([...groups].flatMap(([id, group]) => (id === group ? [] : [group])));
  const rows = [...groups].map(([id, group]) => ({ id, leader: shared.has(group) ? group : null }));
  await run(transaction)`
    update failures f set group_id = leader from jsonb_to_recordset(${json(rows)}) as member(id text, leader text)
    where f.project_id = ${projectId} and f.id = member.id and group_id is distinct from leader`;
}

export async function saveTold(
  transaction: Database,
  projectId: string,
  id: string,
  news: News,
): Promise<void> {
  await run(transaction)`
    update failures set told = ${news} where project_id = ${projectId} and id = ${id} and told is distinct from ${news}`;
}

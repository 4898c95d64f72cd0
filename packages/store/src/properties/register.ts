import type { PropertyInfo } from '@longcheck/protocol/property';
import type { Columns, Database } from '../database.ts';
import { one } from '../statement.ts';

export type KnownProperty = Columns<'properties', 'id' | 'lineage'>;

/** What a worker has `listed` corrects what a test run reported, never the reverse. Needs the project's lock. */
export function registerProperty(
  transaction: Database,
  projectId: string,
  { id, file, name, position, fingerprint }: PropertyInfo,
  { listed }: { listed: boolean },
): Promise<KnownProperty> {
  return one<KnownProperty>(transaction)`
    insert into properties (project_id, id, lineage, file, name, position, fingerprint)
    values (${projectId}, ${id}, ${id}, ${file}, ${name}, ${position}, ${fingerprint ?? null})
    on conflict (project_id, id) do update set
      file = case when ${listed} then excluded.file else properties.file end,
      name = case when ${listed} then excluded.name else properties.name end,
      fingerprint = coalesce(case when ${listed} then excluded.fingerprint end, properties.fingerprint)
    returning id, lineage`;
}

import type { PropertyInfo } from '@longcheck/protocol/property';
import type { Database } from '../database.ts';
import { one } from '../statement.ts';

export interface KnownProperty {
  readonly id: string;
  readonly lineage: string;
}

/** Needs the project's lock. */
export function registerProperty(
  transaction: Database,
  projectId: string,
  { id, file, name, position, fingerprint }: PropertyInfo,
): Promise<KnownProperty> {
  return one<KnownProperty>(transaction)`
    insert into properties (project_id, id, lineage, file, name, position, fingerprint)
    values (${projectId}, ${id}, ${id}, ${file}, ${name}, ${position}, ${fingerprint ?? null})
    on conflict (project_id, id) do update set fingerprint = coalesce(excluded.fingerprint, properties.fingerprint)
    returning id, lineage`;
}

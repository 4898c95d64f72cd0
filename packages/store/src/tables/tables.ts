import type { AccessTables } from './access.ts';
import type { SnapshotTables } from './snapshots.ts';

export interface Tables extends AccessTables, SnapshotTables {
  migrations: { name: string };
}

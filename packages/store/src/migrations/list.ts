import { accessAndSnapshots } from './0001-access-and-snapshots.ts';
import type { Migration } from './migration.ts';

export const MIGRATIONS: readonly Migration[] = [accessAndSnapshots];

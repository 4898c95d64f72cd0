import { accessAndSnapshots } from './0001-access-and-snapshots.ts';
import { campaignsAndFailures } from './0002-campaigns-and-failures.ts';
import { largeProjects } from './0003-large-projects.ts';
import { evidence } from './0004-evidence.ts';
import type { Migration } from './migration.ts';

export const MIGRATIONS: readonly Migration[] = [
  accessAndSnapshots,
  campaignsAndFailures,
  largeProjects,
  evidence,
];

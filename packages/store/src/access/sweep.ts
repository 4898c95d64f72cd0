import type { Database } from '../database.ts';

/** Deletes what has expired. It stopped working when it expired: this only frees the space. */
export async function sweepAccess(database: Database): Promise<void> {
  for (const table of ['sessions', 'signInLinks', 'signInAttempts', 'invitations'] as const) {
    await database.deleteFrom(table).where('expiresAt', '<', new Date()).execute();
  }
}

import { type Database, inTransaction } from '../database.ts';
import { run } from '../statement.ts';
import { recordAudit, SERVER_ACTOR } from './audit.ts';
import { createProject } from './projects.ts';
import { createTeam } from './teams.ts';
import { createUser } from './users.ts';

/** The server's administrator and its first team, which are made the first time that anything needs them. */
export function ensureOperator(database: Database): Promise<{ userId: string; teamId: string }> {
  return inTransaction(database, async (transaction) => {
    await run(transaction)`select pg_advisory_xact_lock(hashtext('longcheck first run'))`;
    const user =
      (await transaction.selectFrom('users').select('id').where('operator', '=', true).executeTakeFirst()) ??
      (await createUser(transaction, { name: 'Administrator', operator: true }));
    const team =
      (await transaction.selectFrom('teams').select('id').orderBy('createdAt').executeTakeFirst()) ??
      (await createTeam(transaction, 'Default', user.id));
    return { userId: user.id, teamId: team.id };
  });
}

/** The project of that name in the first team, made if need be. */
export function ensureProject(database: Database, name: string): Promise<string> {
  return inTransaction(database, async (transaction) => {
    const { teamId } = await ensureOperator(transaction);
    const existing = await transaction
      .selectFrom('projects')
      .select('id')
      .where('teamId', '=', teamId)
      .where('name', '=', name)
      .executeTakeFirst();
    if (existing === undefined) {
      await recordAudit(transaction, {
        actor: SERVER_ACTOR,
        action: 'project.create',
        subject: name,
        teamId,
      });
    }
    return existing?.id ?? createProject(transaction, teamId, name);
  });
}

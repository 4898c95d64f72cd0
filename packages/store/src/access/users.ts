import type { Insertable, Updateable } from 'kysely';
import type { Database, Rows } from '../database.ts';
import type { Tables } from '../tables.ts';

export type UserRow = Rows['users'];

export function createUser(database: Database, user: Insertable<Tables['users']>): Promise<UserRow> {
  return database
    .insertInto('users')
    .values({ ...user, email: user.email?.toLowerCase() })
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function updateUser(
  database: Database,
  id: string,
  changes: Updateable<Tables['users']>,
): Promise<UserRow> {
  return database
    .updateTable('users')
    .set({ ...changes, id, email: changes.email?.toLowerCase() })
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function findUserByEmail(database: Database, email: string): Promise<UserRow | undefined> {
  return database.selectFrom('users').selectAll().where('email', '=', email.toLowerCase()).executeTakeFirst();
}

export function findUserByIdentity(
  database: Database,
  issuer: string,
  subject: string,
): Promise<UserRow | undefined> {
  return database
    .selectFrom('users')
    .selectAll()
    .where('oidcIssuer', '=', issuer)
    .where('oidcSubject', '=', subject)
    .executeTakeFirst();
}

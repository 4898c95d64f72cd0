import type { Database, Rows } from '../database.ts';
import { createSecret, hashSecret, secondsFromNow } from './secrets.ts';
import type { UserRow } from './users.ts';

export const SESSION_SECONDS = 14 * 24 * 3600;
/** A link stays in a terminal's scrollback, so it works once and not for long. */
export const SIGN_IN_LINK_SECONDS = 3600;

export type SignInMethod = Rows['sessions']['method'];

export interface OpenSession {
  readonly user: UserRow;
  readonly secretHash: string;
  readonly method: SignInMethod;
  readonly startedAt: Date;
}

/** Returns the secret for the cookie. */
export async function createSession(
  database: Database,
  userId: string,
  method: SignInMethod,
): Promise<string> {
  const { secret, secretHash } = createSecret('lcs');
  await database
    .insertInto('sessions')
    .values({ secretHash, userId, method, expiresAt: secondsFromNow(SESSION_SECONDS) })
    .execute();
  return secret;
}

export async function findSession(database: Database, secret: string): Promise<OpenSession | undefined> {
  const secretHash = hashSecret(secret);
  const row = await database
    .selectFrom('sessions')
    .innerJoin('users', 'users.id', 'sessions.userId')
    .selectAll('users')
    .select(['sessions.method', 'sessions.createdAt as startedAt'])
    .where('secretHash', '=', secretHash)
    .where('expiresAt', '>', new Date())
    .executeTakeFirst();
  if (row === undefined) {
    return undefined;
  }
  const { method, startedAt, ...user } = row;
  return { user, secretHash, method, startedAt };
}

export async function endSession(database: Database, session: OpenSession): Promise<void> {
  await database.deleteFrom('sessions').where('secretHash', '=', session.secretHash).execute();
}

export async function endOtherSessions(database: Database, session: OpenSession): Promise<void> {
  await database
    .deleteFrom('sessions')
    .where('userId', '=', session.user.id)
    .where('secretHash', '!=', session.secretHash)
    .execute();
}

export async function createSignInLink(database: Database, userId: string): Promise<string> {
  const { secret, secretHash } = createSecret('lcl');
  await database
    .insertInto('signInLinks')
    .values({ secretHash, userId, expiresAt: secondsFromNow(SIGN_IN_LINK_SECONDS) })
    .execute();
  return secret;
}

export function redeemSignInLink(database: Database, secret: string): Promise<UserRow | undefined> {
  return database
    .with('redeemed', (query) =>
      query
        .deleteFrom('signInLinks')
        .where('secretHash', '=', hashSecret(secret))
        .where('expiresAt', '>', new Date())
        .returning('userId'),
    )
    .selectFrom('redeemed')
    .innerJoin('users', 'users.id', 'redeemed.userId')
    .selectAll('users')
    .executeTakeFirst();
}

import type { Scope } from '@longcheck/protocol/api/access';
import type { Token } from '@longcheck/protocol/api/tokens';
import type { Database, Rows } from '../database.ts';
import { createSecret, hashSecret } from './secrets.ts';

export type TokenRow = Rows['tokens'];

/** Noting every use would make every read a write. */
const LAST_USE_PRECISION_MILLISECONDS = 60_000;

export async function createToken(
  database: Database,
  token: { projectId: string; name: string; scope: Scope; expiresAt?: Date | null },
): Promise<Token & { secret: string }> {
  const { secret, secretHash } = createSecret('lct');
  const row = await database
    .insertInto('tokens')
    .values({ ...token, secretHash, ending: secret.slice(-4) })
    .returningAll()
    .executeTakeFirstOrThrow();
  return { ...describe(row), secret };
}

/** Also finds a revoked or expired token, so that its holder can be told which. */
export function findToken(database: Database, secret: string): Promise<TokenRow | undefined> {
  return database
    .selectFrom('tokens')
    .selectAll()
    .where('secretHash', '=', hashSecret(secret))
    .executeTakeFirst();
}

export async function noteTokenUse(database: Database, token: TokenRow): Promise<void> {
  const stale = new Date(Date.now() - LAST_USE_PRECISION_MILLISECONDS);
  if (token.lastUsedAt === null || token.lastUsedAt < stale) {
    await database
      .updateTable('tokens')
      .set({ lastUsedAt: new Date() })
      .where('id', '=', token.id)
      .where((where) => where.or([where('lastUsedAt', 'is', null), where('lastUsedAt', '<', stale)]))
      .execute();
  }
}

export async function listTokens(database: Database, projectId: string): Promise<Token[]> {
  const rows = await database
    .selectFrom('tokens')
    .selectAll()
    .where('projectId', '=', projectId)
    .orderBy('createdAt', 'desc')
    .execute();
  return rows.map(describe);
}

export function revokeToken(
  database: Database,
  projectId: string,
  id: string,
): Promise<{ name: string } | undefined> {
  return database
    .updateTable('tokens')
    .set((build) => ({ revokedAt: build.fn.coalesce('revokedAt', build.val(new Date())) }))
    .where('projectId', '=', projectId)
    .where('id', '=', id)
    .returning('name')
    .executeTakeFirst();
}

function describe(row: TokenRow): Token {
  return {
    id: row.id,
    name: row.name,
    scope: row.scope,
    ending: row.ending,
    createdAt: row.createdAt.toISOString(),
    expiresAt: row.expiresAt?.toISOString() ?? null,
    revokedAt: row.revokedAt?.toISOString() ?? null,
    lastUsedAt: row.lastUsedAt?.toISOString() ?? null,
  };
}

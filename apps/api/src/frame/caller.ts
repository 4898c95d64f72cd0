import { findSession, type OpenSession } from '@longcheck/store/access/sessions';
import { findToken, noteTokenUse, type TokenRow } from '@longcheck/store/access/tokens';
import type { Database } from '@longcheck/store/database';
import type { FastifyRequest } from 'fastify';
import { readCookie } from './cookies.ts';
import { shareReads } from './shared-read.ts';

export type Caller =
  | { readonly kind: 'nobody'; readonly reason: string }
  | { readonly kind: 'token'; readonly token: TokenRow }
  | { readonly kind: 'person'; readonly session: OpenSession };

/** A request with an Authorization header is judged by that alone, never by its cookie. */
export function createIdentifier(database: Database): (request: FastifyRequest) => Promise<Caller> {
  const readToken = shareReads(async (secret) => {
    const caller = judgeToken(await findToken(database, secret));
    if (caller.kind === 'token') {
      // Reading goes on while the disk is full.
      await noteTokenUse(database, caller.token).catch(() => {});
    }
    return caller;
  });

  return async (request) => {
    const { authorization } = request.headers;
    if (authorization !== undefined) {
      return readToken(/^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? '');
    }
    const secret = readCookie(request, 'session');
    const session = secret === undefined ? undefined : await findSession(database, secret);
    return session === undefined
      ? { kind: 'nobody', reason: "Sign in, or send a project's token." }
      : { kind: 'person', session };
  };
}

function judgeToken(token: TokenRow | undefined): Caller {
  const nextStep = "Create a token in the project's settings and put it in LONGCHECK_TOKEN.";
  if (token === undefined) {
    return { kind: 'nobody', reason: `This server does not know the token. ${nextStep}` };
  }
  if (token.revokedAt !== null) {
    return { kind: 'nobody', reason: `The token was revoked. ${nextStep}` };
  }
  if (token.expiresAt !== null && token.expiresAt <= new Date()) {
    return { kind: 'nobody', reason: `The token expired at ${token.expiresAt.toISOString()}. ${nextStep}` };
  }
  return { kind: 'token', token };
}

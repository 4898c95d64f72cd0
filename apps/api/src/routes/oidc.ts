import { accountRoutes } from '@longcheck/protocol/api/accounts';
import { emailSchema, nameSchema } from '@longcheck/protocol/api/names';
import type { OidcRefusal } from '@longcheck/protocol/api/oidc-refusals';
import { recordAudit } from '@longcheck/store/access/audit';
import { findInvitations } from '@longcheck/store/access/invitations';
import {
  createUser,
  findUserByEmail,
  findUserByIdentity,
  updateUser,
  type UserRow,
} from '@longcheck/store/access/users';
import { type Database, inTransaction } from '@longcheck/store/database';
import type { FastifyInstance, FastifyReply } from 'fastify';
import * as z from 'zod';
import { clearCookie, readCookie, setCookie } from '../frame/cookies.ts';
import { ApiError } from '../frame/errors.ts';
import { addRoute } from '../frame/route.ts';
import type { Services } from '../frame/services.ts';
import { type OidcIdentity, OidcProvider } from '../people/oidc-provider.ts';
import { asActor, joinTeam, signIn } from '../people/sign-in.ts';

const VISIT_SECONDS = 600;
const visitSchema = z.object({
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  next: z.string(),
});

export function addOidcRoutes(api: FastifyInstance, services: Services): void {
  const provider = services.oidc && new OidcProvider(services.oidc);

  addRoute(api, accountRoutes.startOidc, async ({ query, reply }) => {
    if (provider === undefined) {
      throw new ApiError(
        404,
        'no-oidc',
        'This server has no OpenID Connect provider. Sign in with a password.',
      );
    }
    try {
      const { url, checks } = await provider.begin(
        `${services.publicUrl}/api/v1${accountRoutes.finishOidc.path}`,
      );
      setCookie(reply, 'oidc', JSON.stringify({ ...checks, next: query.next }), VISIT_SECONDS);
      return reply.redirect(url);
    } catch (error) {
      return refuse(reply, 'provider-failed', error);
    }
  });

  addRoute(api, accountRoutes.finishOidc, async ({ session, request, reply }) => {
    clearCookie(reply, 'oidc');
    let visit;
    let identity;
    try {
      visit = visitSchema.parse(JSON.parse(readCookie(request, 'oidc') ?? 'null'));
      identity = await provider?.finish(new URL(`${services.publicUrl}${request.url}`), visit);
    } catch (error) {
      return refuse(reply, 'provider-failed', error);
    }
    const user = identity
      ? await admit(services.database, identity, session?.user, request.ip)
      : 'provider-failed';
    if (typeof user === 'string') {
      return refuse(reply, user);
    }
    await signIn(reply, user, 'oidc');
    const next = URL.parse(visit.next, services.publicUrl);
    return reply.redirect(next?.href.startsWith(`${services.publicUrl}/`) ? next.href : '/');
  });
}

/**
 * An address alone never opens an account that exists: nobody verified the address of an account with a
 * password. Its owner connects the provider while signed in.
 */
function admit(
  database: Database,
  identity: OidcIdentity,
  signedIn: UserRow | undefined,
  address: string,
): Promise<UserRow | OidcRefusal> {
  return inTransaction(database, async (transaction) => {
    const known = await findUserByIdentity(transaction, identity.issuer, identity.subject);
    const email = emailSchema.safeParse(identity.email).data;
    if (known !== undefined || email === undefined) {
      return known ?? 'email-unverified';
    }
    const connection = { oidcIssuer: identity.issuer, oidcSubject: identity.subject };
    const owner = await findUserByEmail(transaction, email);
    if (owner !== undefined) {
      if (owner.id !== signedIn?.id) {
        return 'account-exists';
      }
      await recordAudit(transaction, {
        actor: asActor(owner),
        action: 'account.connect',
        subject: identity.issuer,
        address,
      });
      return updateUser(transaction, owner.id, connection);
    }
    const invitations = await findInvitations(transaction, { email });
    if (invitations.length === 0) {
      return 'not-invited';
    }
    const name = nameSchema.safeParse(identity.name).data ?? email;
    const user = await createUser(transaction, { email, name, ...connection });
    for (const invitation of invitations) {
      await joinTeam(transaction, user, invitation, address);
    }
    return user;
  });
}

function refuse(reply: FastifyReply, refusal: OidcRefusal, error?: unknown): FastifyReply {
  // Only the message: the library's errors carry the provider's whole answer, tokens included.
  reply.log.warn({ refusal, cause: error instanceof Error ? error.message : undefined }, 'sign-in refused');
  return reply.redirect(`/sign-in/?error=${refusal}`);
}

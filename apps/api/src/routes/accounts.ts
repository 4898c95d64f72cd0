import { accountRoutes } from '@longcheck/protocol/api/accounts';
import { findInvitations, type OpenInvitation } from '@longcheck/store/access/invitations';
import { endOtherSessions, type OpenSession } from '@longcheck/store/access/sessions';
import { createUser, findUserByEmail, updateUser, type UserRow } from '@longcheck/store/access/users';
import { type Database, inTransaction } from '@longcheck/store/database';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { audited } from '../frame/audit.ts';
import { ApiError } from '../frame/errors.ts';
import { addRoute } from '../frame/route.ts';
import type { Services } from '../frame/services.ts';
import { limitGuesses } from '../people/guesses.ts';
import { hashPassword, verifyPassword } from '../people/passwords.ts';
import { describeSession, joinTeam, signIn } from '../people/sign-in.ts';

/** A link from the operator is how a forgotten password is replaced. */
const RESET_MILLISECONDS = 15 * 60_000;

export function addAccountRoutes(api: FastifyInstance, { database }: Services): void {
  addRoute(api, accountRoutes.updateAccount, async (input) => {
    const { session, body } = input;
    const { email, name, password } = body;
    if (email !== undefined && session.user.email !== null && email.toLowerCase() !== session.user.email) {
      throw new ApiError(
        400,
        'invalid',
        'An email address cannot be changed. Ask for an invitation to the new one.',
      );
    }
    if (password !== undefined) {
      await requireCurrentPassword(input.reply, session, body.currentPassword ?? '');
    }
    const passwordHash = password === undefined ? undefined : await hashPassword(password);
    return audited(input, async (transaction, note) => {
      if (passwordHash !== undefined) {
        await endOtherSessions(transaction, session);
      }
      await note(
        'account.change',
        Object.keys(body)
          .filter((field) => field !== 'currentPassword')
          .join(', '),
      );
      return describeSession(
        transaction,
        await updateUser(transaction, session.user.id, { email, name, passwordHash }),
      );
    });
  });

  addRoute(api, accountRoutes.previewInvitation, ({ body }) => requireInvitation(database, body.secret));

  addRoute(api, accountRoutes.acceptInvitation, async ({ body, session, request, reply }) => {
    const user = await inTransaction(database, async (transaction) => {
      const invitation = await requireInvitation(transaction, body.secret);
      const joining = session?.user ?? (await createAccount(transaction, invitation.email, body));
      await joinTeam(transaction, joining, invitation, request.ip);
      return joining;
    });
    return session === undefined ? signIn(reply, user, 'invitation') : describeSession(database, user);
  });
}

async function requireCurrentPassword(
  reply: FastifyReply,
  session: OpenSession,
  given: string,
): Promise<void> {
  const { user, method, startedAt } = session;
  if (
    user.passwordHash === null ||
    (method === 'link' && Date.now() - startedAt.getTime() < RESET_MILLISECONDS)
  ) {
    return;
  }
  if (!(await limitGuesses(reply, user.email ?? user.id, () => verifyPassword(given, user.passwordHash)))) {
    throw new ApiError(403, 'wrong-password', 'The current password is wrong.');
  }
}

async function requireInvitation(database: Database, secret: string): Promise<OpenInvitation> {
  const [invitation] = await findInvitations(database, { secret });
  if (invitation === undefined) {
    throw new ApiError(
      404,
      'bad-invitation',
      'This invitation was used, withdrawn or has expired. Ask for a new one.',
    );
  }
  return invitation;
}

/** Whoever invites sees the link, so an invitation must never open an account that exists. */
async function createAccount(
  transaction: Database,
  email: string,
  { name, password }: { name?: string; password?: string },
): Promise<UserRow> {
  if ((await findUserByEmail(transaction, email)) !== undefined) {
    throw new ApiError(
      409,
      'account-exists',
      'This address has an account. Sign in, then open the invitation again.',
    );
  }
  if (name === undefined || password === undefined) {
    throw new ApiError(400, 'invalid', 'A new account needs a name and a password.');
  }
  return createUser(transaction, { email, name, passwordHash: await hashPassword(password) });
}

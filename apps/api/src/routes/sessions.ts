import { accountRoutes } from '@longcheck/protocol/api/accounts';
import { recordAudit, SERVER_ACTOR } from '@longcheck/store/access/audit';
import { endSession, redeemSignInLink } from '@longcheck/store/access/sessions';
import { findUserByEmail } from '@longcheck/store/access/users';
import type { FastifyInstance } from 'fastify';
import { audited } from '../frame/audit.ts';
import { clearCookie } from '../frame/cookies.ts';
import { ApiError } from '../frame/errors.ts';
import { addRoute } from '../frame/route.ts';
import type { Services } from '../frame/services.ts';
import { limitGuesses } from '../people/guesses.ts';
import { verifyPassword } from '../people/passwords.ts';
import { describeSession, signIn } from '../people/sign-in.ts';
import { CLIENT_PATH } from '../site.ts';

export function addSessionRoutes(api: FastifyInstance, services: Services): void {
  const { database } = services;

  addRoute(api, accountRoutes.getServer, async ({ session }) => ({
    version: services.version,
    url: services.publicUrl,
    oidc: services.oidc?.label ?? null,
    clientUrl: `${services.publicUrl}${CLIENT_PATH}`,
    warnings: session === undefined ? [] : [...services.warnings],
  }));

  addRoute(api, accountRoutes.getSession, ({ session }) => describeSession(database, session?.user));

  addRoute(api, accountRoutes.signIn, async ({ body, request, reply }) => {
    const user = await findUserByEmail(database, body.email);
    const passed = await limitGuesses(reply, body.email, () =>
      verifyPassword(body.password, user?.passwordHash),
    );
    if (!passed || user === undefined) {
      const entry = {
        actor: SERVER_ACTOR,
        action: 'session.refuse',
        subject: body.email,
        address: request.ip,
      };
      await recordAudit(database, entry);
      throw new ApiError(401, 'wrong-password', 'The email address or the password is wrong.');
    }
    return signIn(reply, user, 'password');
  });

  addRoute(api, accountRoutes.signInByLink, async ({ body, reply }) => {
    const user = await redeemSignInLink(database, body.secret);
    if (user === undefined) {
      const message =
        'This link was used already, or has expired. `longcheck-server login-link` prints a new one.';
      throw new ApiError(401, 'bad-link', message);
    }
    return signIn(reply, user, 'link');
  });

  addRoute(api, accountRoutes.signOut, (input) =>
    audited(input, async (transaction, note) => {
      await endSession(transaction, input.session);
      await note('session.end', input.session.method);
      clearCookie(input.reply, 'session');
      return {};
    }),
  );
}

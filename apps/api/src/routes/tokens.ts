import { tokenRoutes } from '@longcheck/protocol/api/tokens';
import { createToken, listTokens, revokeToken } from '@longcheck/store/access/tokens';
import type { FastifyInstance } from 'fastify';
import { audited } from '../frame/audit.ts';
import { ApiError } from '../frame/errors.ts';
import { addRoute } from '../frame/route.ts';
import type { Services } from '../frame/services.ts';

export function addTokenRoutes(api: FastifyInstance, { database }: Services): void {
  addRoute(api, tokenRoutes.listTokens, async ({ projectId }) => ({
    tokens: await listTokens(database, projectId),
  }));

  addRoute(api, tokenRoutes.createToken, (input) =>
    audited(input, async (transaction, note) => {
      const { name, scope } = input.body;
      const expiresAt = input.body.expiresAt ? new Date(input.body.expiresAt) : null;
      if (expiresAt !== null && expiresAt <= new Date()) {
        throw new ApiError(400, 'invalid', 'The expiry lies in the past. Give a later time, or none.');
      }
      await note('token.create', `${name} (${scope})`);
      return createToken(transaction, { projectId: input.projectId, name, scope, expiresAt });
    }),
  );

  addRoute(api, tokenRoutes.revokeToken, (input) =>
    audited(input, async (transaction, note) => {
      const token = await revokeToken(transaction, input.projectId, input.params.token);
      if (token === undefined) {
        throw new ApiError(404, 'not-found', 'This project has no such token.');
      }
      await note('token.revoke', token.name);
      return {};
    }),
  );
}

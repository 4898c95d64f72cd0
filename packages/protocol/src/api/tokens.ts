import * as z from 'zod';
import { scopeSchema } from './access.ts';
import { instantSchema, nameSchema, rowIdSchema } from './names.ts';
import { inProject } from './projects.ts';

export const tokenSchema = z.object({
  id: z.string(),
  name: z.string(),
  scope: scopeSchema,
  /** The last characters of the secret, to tell tokens apart. */
  ending: z.string(),
  createdAt: instantSchema,
  expiresAt: instantSchema.nullable(),
  revokedAt: instantSchema.nullable(),
  lastUsedAt: instantSchema.nullable(),
});
export type Token = z.infer<typeof tokenSchema>;

export const tokenRoutes = {
  listTokens: {
    method: 'GET',
    path: '/projects/:project/tokens',
    access: 'administer',
    summary: "A project's tokens, without their secrets",
    params: inProject,
    response: z.object({ tokens: z.array(tokenSchema) }),
  },
  createToken: {
    method: 'POST',
    path: '/projects/:project/tokens',
    access: 'administer',
    summary: 'Create a token. Its secret is shown once',
    params: inProject,
    body: z.object({ name: nameSchema, scope: scopeSchema, expiresAt: instantSchema.nullish() }),
    response: tokenSchema.extend({ secret: z.string() }),
  },
  revokeToken: {
    method: 'DELETE',
    path: '/projects/:project/tokens/:token',
    access: 'administer',
    summary: 'Revoke a token',
    params: inProject.extend({ token: rowIdSchema }),
    response: z.object({}),
  },
} as const;

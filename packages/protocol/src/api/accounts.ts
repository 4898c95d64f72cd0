import * as z from 'zod';
import { roleSchema } from './access.ts';
import { emailSchema, nameSchema, passwordSchema, secretSchema } from './names.ts';

export const userSchema = z.object({
  id: z.string(),
  /** Null for the first administrator, until they set one. */
  email: z.string().nullable(),
  name: z.string(),
  operator: z.boolean(),
  hasPassword: z.boolean(),
});
export type User = z.infer<typeof userSchema>;

export const sessionSchema = z.object({
  /** Null when nobody is signed in. */
  user: userSchema.nullable(),
  teams: z.array(z.object({ id: z.string(), name: z.string(), role: roleSchema })),
});
export type Session = z.infer<typeof sessionSchema>;

export const accountRoutes = {
  getServer: {
    method: 'GET',
    path: '/server',
    access: 'anyone',
    summary: 'The version, the address and the ways to sign in',
    response: z.object({
      version: z.string(),
      url: z.string(),
      /** The name of the OpenID Connect provider, if there is one. */
      oidc: z.string().nullable(),
      clientUrl: z.string(),
      /** For example, that suites run with no sandbox. Empty unless you are signed in. */
      warnings: z.array(z.string()),
    }),
  },
  getSession: {
    method: 'GET',
    path: '/session',
    access: 'anyone',
    summary: 'Who is signed in, and their teams',
    response: sessionSchema,
  },
  signIn: {
    method: 'POST',
    path: '/session/password',
    access: 'anyone',
    summary: 'Sign in with a password',
    body: z.object({ email: emailSchema, password: z.string().max(1024) }),
    response: sessionSchema,
  },
  signInByLink: {
    method: 'POST',
    path: '/session/link',
    access: 'anyone',
    summary: 'Sign in with the secret of a one-time link',
    body: z.object({ secret: secretSchema }),
    response: sessionSchema,
  },
  startOidc: {
    method: 'GET',
    path: '/session/oidc',
    access: 'anyone',
    summary: 'Go to the OpenID Connect provider, and afterwards to the page `next`',
    query: z.object({ next: z.string().max(2000).default('/') }),
  },
  finishOidc: {
    method: 'GET',
    path: '/session/oidc/callback',
    access: 'anyone',
    summary: 'Where the provider sends people back. A refusal goes on to /sign-in/?error=CODE',
  },
  signOut: {
    method: 'DELETE',
    path: '/session',
    access: 'person',
    summary: 'Sign out',
    response: z.object({}),
  },
  updateAccount: {
    method: 'PATCH',
    path: '/account',
    access: 'person',
    summary: 'Change your name or password, or set a first email. A new password ends your other sessions',
    body: z.object({
      name: nameSchema.optional(),
      email: emailSchema.optional(),
      password: passwordSchema.optional(),
      /** Needed to replace a password, except just after signing in by link. */
      currentPassword: z.string().max(1024).optional(),
    }),
    response: sessionSchema,
  },
  previewInvitation: {
    method: 'POST',
    path: '/invitations/preview',
    access: 'anyone',
    summary: 'What an invitation offers',
    body: z.object({ secret: secretSchema }),
    response: z.object({ team: z.string(), email: z.string(), role: roleSchema }),
  },
  acceptInvitation: {
    method: 'POST',
    path: '/invitations/accept',
    access: 'anyone',
    summary: 'Join a team: as the person signed in, or with a name and a password for a new account',
    body: z.object({
      secret: secretSchema,
      name: nameSchema.optional(),
      password: passwordSchema.optional(),
    }),
    response: sessionSchema,
  },
} as const;

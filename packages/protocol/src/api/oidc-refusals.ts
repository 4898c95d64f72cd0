/** Why a sign-in through OpenID Connect was refused. It needs no schema library, so the dashboard can load it. */
export const OIDC_REFUSALS = {
  'provider-failed': 'The sign-in provider did not confirm who you are. Try again.',
  'email-unverified': 'The sign-in provider has not verified your email address.',
  'not-invited': 'Nobody has invited your email address. Ask an administrator of your team.',
  'account-exists':
    'Your email address has an account. Sign in with its password, then connect the provider.',
} as const;
export type OidcRefusal = keyof typeof OIDC_REFUSALS;

import type { Database } from '@longcheck/store/database';

export interface OidcSettings {
  readonly issuer: string;
  readonly clientId: string;
  readonly clientSecret: string;
  readonly label: string;
}

export interface ApiLimits {
  readonly requestsPerMinute: number;
  readonly projectStorageBytes: number;
}

/** All that routes use from outside the API. */
export interface Services {
  readonly database: Database;
  /** The origin at which people reach the server, with no trailing slash. Read it when needed: port 0 settles late. */
  readonly publicUrl: string;
  readonly version: string;
  readonly limits: ApiLimits;
  /** Shown to everyone who is signed in. */
  readonly warnings: readonly string[];
  readonly oidc?: OidcSettings;
}

declare module 'fastify' {
  interface FastifyInstance {
    services: Services;
  }
}

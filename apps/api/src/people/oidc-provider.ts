import * as client from 'openid-client';
import type { OidcSettings } from '../frame/services.ts';

/** What a browser keeps, in a cookie, while it is at the provider. */
export interface OidcChecks {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
}

export interface OidcIdentity {
  readonly issuer: string;
  readonly subject: string;
  /** Only an address that the provider has verified. */
  readonly email: unknown;
  readonly name: unknown;
}

const TIMEOUT_SECONDS = 10;

/** The authorization code flow, with PKCE, state and nonce. */
export class OidcProvider {
  readonly #settings: OidcSettings;
  #configuration: client.Configuration | undefined;

  constructor(settings: OidcSettings) {
    this.#settings = settings;
  }

  async begin(callback: string): Promise<{ url: string; checks: OidcChecks }> {
    const checks = {
      state: client.randomState(),
      nonce: client.randomNonce(),
      verifier: client.randomPKCECodeVerifier(),
    };
    const url = client.buildAuthorizationUrl(await this.#discover(), {
      redirect_uri: callback,
      scope: 'openid email profile',
      state: checks.state,
      nonce: checks.nonce,
      code_challenge: await client.calculatePKCECodeChallenge(checks.verifier),
      code_challenge_method: 'S256',
    });
    return { url: url.href, checks };
  }

  async finish(callback: URL, checks: OidcChecks): Promise<OidcIdentity> {
    const configuration = await this.#discover();
    const tokens = await client.authorizationCodeGrant(configuration, callback, {
      expectedState: checks.state,
      expectedNonce: checks.nonce,
      pkceCodeVerifier: checks.verifier,
    });
    const claims = tokens.claims();
    if (claims === undefined) {
      throw new Error('the provider sent no ID token');
    }
    const profile =
      'email' in claims ? claims : await client.fetchUserInfo(configuration, tokens.access_token, claims.sub);
    const email = profile.email_verified === true ? profile.email : undefined;
    return { issuer: claims.iss, subject: claims.sub, email, name: profile.name };
  }

  /** Asked when first needed, so that a provider that is down does not keep the server from starting. */
  async #discover(): Promise<client.Configuration> {
    const { issuer, clientId, clientSecret } = this.#settings;
    this.#configuration ??= await client.discovery(
      new URL(issuer),
      clientId,
      {},
      client.ClientSecretBasic(clientSecret),
      {
        timeout: TIMEOUT_SECONDS,
        // The settings allow plain HTTP only on loopback.
        execute: issuer.startsWith('http:') ? [client.allowInsecureRequests] : [],
      },
    );
    return this.#configuration;
  }
}

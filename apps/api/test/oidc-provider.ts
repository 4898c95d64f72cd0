import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

/** A real provider on loopback. It signs in the account that the header `x-account` names, once `admit` is called. */
export async function startProvider() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  return {
    issuer,
    admit: (publicUrl: string) => serve(server, issuer, `${publicUrl}/api/v1/session/oidc/callback`),
    close: () => void server.close(),
  };
}

function serve(server, issuer: string, callback: string) {
  /** An account's name at this provider is its address. Those that start with "unverified" are. */
  const provider = new Provider(issuer, {
    clients: [{ client_id: 'longcheck', client_secret: 'secret', redirect_uris: [callback] }],
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    pkce: { required: () => true },
    cookies: { keys: ['test'] },
    jwks: {
      keys: [generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' })],
    },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, id) => ({
      accountId: id,
      claims: () => ({ sub: id, email: id, email_verified: !id.startsWith('unverified'), name: 'Grace' }),
    }),
  });
  const answer = provider.callback();
  server.on('request', async (request, response) => {
    if (!request.url.startsWith('/interaction/')) {
      return answer(request, response);
    }
    const accountId = request.headers['x-account'];
    const grant = new provider.Grant({ accountId, clientId: 'longcheck' });
    grant.addOIDCScope('openid email profile');
    return provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });
}

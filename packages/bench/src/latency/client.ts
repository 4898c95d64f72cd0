import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { askServer, type Host } from '../hosting/host.ts';

/** The server's administrator, who can reach every route. */
export interface Client {
  /** The milliseconds until the last byte of the answer, which may be compressed. */
  time(path: string): Promise<number>;
  read<Answer>(path: string): Promise<Answer>;
}

export async function signIn({ url, data }: Pick<Host, 'url' | 'data'>): Promise<Client> {
  const secret = /[\w-]+$/.exec(await askServer(data, 'login-link'))?.[0];
  const signedIn = await fetch(`${url}/api/v1/session/link`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', origin: url },
    body: JSON.stringify({ secret }),
  });
  const cookie = signedIn.headers.get('set-cookie')?.split(';')[0];
  if (cookie === undefined) {
    throw new Error(`Signing in gave ${signedIn.status}: ${await signedIn.text()}`);
  }
  async function ask(path: string, encoding: string): Promise<Buffer> {
    const request = get(`${url}/api/v1${path}`, { headers: { cookie, 'accept-encoding': encoding } });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const pieces = (await response.toArray()) as Buffer[];
    const body = Buffer.concat(pieces);
    if (response.statusCode !== 200) {
      throw new Error(`${path} gave ${response.statusCode}: ${body.toString()}`);
    }
    return body;
  }
  return {
    async time(path) {
      const start = performance.now();
      await ask(path, 'gzip');
      return performance.now() - start;
    },
    read: async <Answer>(path: string) => JSON.parse((await ask(path, 'identity')).toString()) as Answer,
  };
}

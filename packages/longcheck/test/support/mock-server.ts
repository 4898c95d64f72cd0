import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export interface Received {
  readonly route: string;
  readonly headers: IncomingMessage['headers'];
  readonly body: Buffer;
}

export function answer(response: ServerResponse, status: number, body: unknown, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
}

/** For the faults that a real server does not have on demand. */
export async function mockServer(handle: (request: Received, response: ServerResponse) => void) {
  const requests: Received[] = [];
  const server = createServer((request, response) => {
    const route = `${request.method} ${request.url?.replace('/api/v1/projects/-', '')}`;
    buffer(request).then(
      (body) => {
        requests.push({ route, headers: request.headers, body });
        handle({ route, headers: request.headers, body }, response);
      },
      () => response.destroy(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return {
    url,
    requests,
    connection: { url, token: 'secret' },
    env: { LONGCHECK_URL: url, LONGCHECK_TOKEN: 'secret' },
  };
}

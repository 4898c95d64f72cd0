import { request as requestHttp, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { request as requestHttps } from 'node:https';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { CommandError } from '../errors.ts';
import { VERSION } from '../version.ts';
import type { Connection, Reply } from './connection.ts';
import { refusal, unreachable } from './refusal.ts';

/** Storing a large blob keeps the server silent for a while. */
const SILENCE_SECONDS = 120;
const CONNECT_SECONDS = 10;

export interface ServerRequest {
  readonly method: string;
  /** Below the token's project. */
  readonly path: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly json?: unknown;
  /** Called for each attempt. It reports its own faults as a `CommandError`. */
  readonly stream?: () => AsyncIterable<Uint8Array>;
  readonly silenceSeconds?: number;
  readonly signal?: AbortSignal;
}

function parseBody(bytes: Buffer, headers: IncomingHttpHeaders): unknown {
  try {
    return JSON.parse((headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes).toString());
  } catch {
    return undefined;
  }
}

function exchange(connection: Connection, request: ServerRequest): Promise<Reply> {
  const { method, path, json, stream, signal, silenceSeconds = SILENCE_SECONDS } = request;
  const url = `${connection.url}/api/v1/projects/-${path}`;
  const headers = {
    authorization: `Bearer ${connection.token}`,
    'user-agent': `longcheck/${VERSION}`,
    'accept-encoding': 'gzip',
    ...(json === undefined ? {} : { 'content-type': 'application/json' }),
    ...request.headers,
  };
  const timeout = Math.min(CONNECT_SECONDS, silenceSeconds) * 1000;
  return new Promise((resolve, reject) => {
    const outgoing = (url.startsWith('https:') ? requestHttps : requestHttp)(url, {
      method,
      headers,
      signal,
      timeout,
    });
    // This takes over from `timeout` once the socket is connected.
    outgoing.setTimeout(silenceSeconds * 1000, () =>
      outgoing.destroy(new Error('it did not answer in time')),
    );
    outgoing.on('error', reject);
    outgoing.on('response', (incoming: IncomingMessage) => {
      buffer(incoming).then((bytes) => {
        resolve({
          status: incoming.statusCode ?? 0,
          headers: incoming.headers,
          body: parseBody(bytes, incoming.headers),
        });
        // A refusal can come while the body is still being sent.
        if (!outgoing.writableEnded) {
          outgoing.destroy();
        }
      }, reject);
    });
    if (stream === undefined) {
      outgoing.end(json === undefined ? undefined : JSON.stringify(json));
    } else {
      const body = Readable.from(stream(), { objectMode: false }).once('error', (error) => {
        if (error instanceof CommandError) {
          reject(error);
        }
      });
      pipeline(body, outgoing).catch(reject);
    }
  });
}

/** One attempt. Anything but success or "not modified" is thrown as a `ServerError`. */
export async function send(connection: Connection, request: ServerRequest): Promise<Reply> {
  let reply: Reply;
  try {
    reply = await exchange(connection, request);
  } catch (error) {
    throw error instanceof CommandError ? error : unreachable(connection, error);
  }
  if (reply.status >= 300 && reply.status !== 304) {
    throw refusal(connection, reply);
  }
  return reply;
}

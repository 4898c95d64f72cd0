import type { IncomingHttpHeaders } from 'node:http';
import { CommandError } from '../errors.ts';

export interface Connection {
  /** Without a final slash. */
  readonly url: string;
  readonly token: string;
}

export interface Reply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Undefined where the body is not JSON. */
  readonly body: unknown;
}

const URL_ADVICE = "Set LONGCHECK_URL to the server's address, such as https://longcheck.example.com.";
const TOKEN_ADVICE =
  "Set LONGCHECK_TOKEN to a token from the project's settings, or from `longcheck-server token`.";

/** Undefined where no server is set, which is how Longcheck works on one machine. */
export function findConnection(env: NodeJS.ProcessEnv): Connection | undefined {
  const address = env.LONGCHECK_URL?.trim() ?? '';
  const token = env.LONGCHECK_TOKEN?.trim() ?? '';
  if (address === '') {
    return undefined;
  }
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url === undefined || !['http:', 'https:'].includes(url.protocol)) {
    throw new CommandError('LONGCHECK_URL is not an http:// or https:// address.', URL_ADVICE);
  }
  if (token === '') {
    throw new CommandError('LONGCHECK_URL is set, but LONGCHECK_TOKEN is not.', TOKEN_ADVICE);
  }
  if (!/^[!-~]+$/.test(token)) {
    throw new CommandError('LONGCHECK_TOKEN holds a character that no token has.', TOKEN_ADVICE);
  }
  return { url: url.origin + url.pathname.replace(/(?:\/api\/v1)?\/*$/, ''), token };
}

export function requireConnection(): Connection {
  const connection = findConnection(process.env);
  if (connection === undefined) {
    throw new CommandError(
      'LONGCHECK_URL is not set.',
      `${URL_ADVICE} To search with no server, run \`longcheck fuzz\`.`,
    );
  }
  return connection;
}

import { CommandError, codeOf, messageOf } from '../errors.ts';
import { isRecord } from '../local/files.ts';
import type { Connection, Reply } from './connection.ts';

const PASSING_STATUSES: ReadonlySet<number> = new Set([408, 429, 500, 502, 503, 504]);

/** A request that the server did not carry out. */
export class ServerError extends CommandError {
  /** Undefined where no answer came. */
  readonly status: number | undefined;
  readonly retryAfterSeconds: number;

  constructor(cause: string, nextStep: string, reply?: Reply) {
    super(cause, nextStep);
    this.status = reply?.status;
    this.retryAfterSeconds = Number(reply?.headers['retry-after']) || 0;
  }

  /** Whether the same request may work later. */
  get passing(): boolean {
    return this.status === undefined || PASSING_STATUSES.has(this.status);
  }
}

export function unreachable({ url }: Connection, error: unknown): ServerError {
  const code = codeOf(error) ?? '';
  const advice = /CERT|SIGNATURE/.test(code)
    ? 'If its certificate comes from your own authority, name that in NODE_EXTRA_CA_CERTS.'
    : 'Check LONGCHECK_URL, and that the server is running.';
  return new ServerError(`Cannot reach the server at ${url}: ${messageOf(error) || code}.`, advice);
}

export function notLongcheck({ url }: Connection, reply: Reply): ServerError {
  return new ServerError(
    `${url} did not answer as a Longcheck server of this version does (HTTP ${reply.status}).`,
    `Check LONGCHECK_URL. If it is right, install the server's own client: npm install -D ${url}/longcheck.tgz`,
    reply,
  );
}

export function refusal(connection: Connection, reply: Reply): ServerError {
  const { url } = connection;
  const { status, headers, body } = reply;
  const said = isRecord(body) && isRecord(body.error) ? body.error.message : undefined;
  if (status >= 300 && status < 400) {
    const cause = `${url} redirects to ${headers.location}, and the token is not sent on.`;
    return new ServerError(cause, "Set LONGCHECK_URL to the server's final address.", reply);
  }
  if (PASSING_STATUSES.has(status)) {
    const cause = `The server at ${url} cannot answer now (HTTP ${status})${typeof said === 'string' ? `: ${said}` : '.'}`;
    return new ServerError(cause, 'Run the command again later: it resumes where it stopped.', reply);
  }
  if (status === 413) {
    const cause = `The request is too large for the server at ${url}${typeof said === 'string' ? `: ${said}` : '.'}`;
    const advice =
      'See what is large with `longcheck upload --dry-run`, and check the body limit of any proxy.';
    return new ServerError(cause, advice, reply);
  }
  if (typeof said !== 'string') {
    return notLongcheck(connection, reply);
  }
  if (status === 401 || status === 403) {
    const advice = "Set LONGCHECK_TOKEN to a current token that may do this, from the project's settings.";
    return new ServerError(`The server at ${url} refused the token: ${said}`, advice, reply);
  }
  return new ServerError(
    `The server at ${url} refused the request: ${said}`,
    'Correct that and run the command again.',
    reply,
  );
}

import type { Endpoint, Input, Output } from './endpoints.ts';

const API_ROOT = '/api/v1';
/** Far above any answer of a working server; without it a dead connection would load for ever. */
const TIMEOUT_MILLISECONDS = 60_000;

export class ApiError extends Error {
  /** 0 when no answer came. */
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof ApiError && error.status === status;
}

type Scalars = Readonly<Record<string, string | number | null | undefined>>;

/** Leaves out what is empty. */
export function withQuery(path: string, query: Scalars): string {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== null && value !== '') {
      parameters.set(name, String(value));
    }
  }
  const text = parameters.toString().replaceAll('%2F', '/');
  return text === '' ? path : `${path}?${text}`;
}

export function addressOf(endpoint: Endpoint, input: { query?: unknown }): string {
  const parameters = input as Scalars;
  const path = endpoint
    .slice(endpoint.indexOf('/'))
    .replaceAll(/:(\w+)/g, (_, name: string) => encodeURIComponent(parameters[name] ?? ''));
  return withQuery(API_ROOT + path, (input.query ?? {}) as Scalars);
}

export async function fetchJson<Answer>(address: string, method = 'GET', body?: unknown): Promise<Answer> {
  const response = await fetch(address, {
    method,
    headers: body === undefined ? {} : { 'content-type': 'application/json' },
    body: body === undefined ? undefined : JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
  }).catch(() => {
    throw new ApiError(0, 'The server cannot be reached. Check that it is running, and your connection.');
  });
  const answer = (await response.json().catch(() => undefined)) as
    | { error?: { message?: string } }
    | undefined;
  if (!response.ok || answer === undefined) {
    const fallback = `The server gave an unexpected answer (status ${response.status}). Try again in a moment.`;
    throw new ApiError(response.status, answer?.error?.message ?? fallback);
  }
  return answer as Answer;
}

export function request<Name extends Endpoint>(endpoint: Name, input: Input<Name>): Promise<Output<Name>> {
  return fetchJson(addressOf(endpoint, input), endpoint.slice(0, endpoint.indexOf(' ')), input.body);
}

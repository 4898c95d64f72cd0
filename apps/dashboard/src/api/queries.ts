import useSWR, { mutate, useSWRConfig } from 'swr';
import type { Endpoint, Input, Output } from './endpoints.ts';
import { addressOf, ApiError, fetchJson, hasStatus, request } from './request.ts';

export interface Query<Data> {
  /** Stays through a failed refresh. */
  data: Data | undefined;
  error: ApiError | undefined;
  /** Whether `data` still answers the previous request. */
  outdated: boolean;
}

export interface QueryOptions {
  /** Polls, while the tab is in view. */
  everyMilliseconds?: number;
  /** Keeps a list in place while its next page or filter loads. */
  keepPrevious?: boolean;
}

const SESSION = addressOf('GET /session', {});
const RETRY_MILLISECONDS = 3000;

/** Loads again all that is on the page. */
export async function refresh(): Promise<void> {
  await mutate(() => true);
}

/** A null input waits. */
export function useQuery<Name extends Extract<Endpoint, `GET ${string}`>>(
  endpoint: Name,
  input: Input<Name> | null,
  { everyMilliseconds = 0, keepPrevious = false }: QueryOptions = {},
): Query<Output<Name>> {
  const { cache } = useSWRConfig();
  const address = input && addressOf(endpoint, input);
  const { data, error, isLoading } = useSWR<Output<Name>, ApiError>(
    address,
    (key: string) => fetchJson<Output<Name>>(key),
    {
      refreshInterval: everyMilliseconds,
      keepPreviousData: keepPrevious,
      dedupingInterval: 1000,
      onError: (problem) => {
        if (hasStatus(problem, 401) && address !== SESSION) {
          void mutate(SESSION);
        }
      },
      onErrorRetry: (problem, _address, _config, retry, options) => {
        if (isPassing(problem)) {
          setTimeout(() => void retry({ ...options, dedupe: true }), RETRY_MILLISECONDS);
        }
      },
    },
  );
  // An old answer to this very request outlives an outage. It never hides a refusal, nor stands in for another.
  const hasOwnAnswer = address !== null && cache.get(address)?.data !== undefined;
  const usable = error === undefined || (isPassing(error) && hasOwnAnswer);
  return { data: usable ? data : undefined, error, outdated: isLoading };
}

/** Whether the same request may succeed later. */
function isPassing(error: ApiError): boolean {
  return error.status === 0 || error.status === 429 || error.status >= 500;
}

/** Changes something, then brings the page up to date: after a refusal too, which often means it was behind. */
export async function change<Name extends Endpoint>(
  endpoint: Name,
  input: Input<Name>,
): Promise<Output<Name>> {
  try {
    return await request(endpoint, input);
  } finally {
    await refresh();
  }
}

import type { LookupAddress } from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import type { Database } from '@longcheck/store/database';
import {
  type DeliveryAttempt,
  type DueDelivery,
  recordAttempt,
  takeDueDeliveries,
} from '@longcheck/store/webhooks/deliveries';
import { type AddressPolicy, RefusedAddressError, resolveAllowed } from './addresses.ts';
import { bodyOf, signatureHeaders } from './message.ts';

const TIMEOUT_MILLISECONDS = 10_000;
/** About a day in all, which outlasts most outages. */
const RETRY_SECONDS = [5, 60, 300, 1800, 7200, 21_600, 57_600];
const DELIVERIES_AT_ONCE = 20;

/** Sends all that is due. A receiver may get a delivery twice, with the same `webhook-id`. */
export async function deliverWebhooks(
  database: Database,
  policy: AddressPolicy,
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    const due = await takeDueDeliveries(database, DELIVERIES_AT_ONCE);
    if (due.length === 0) {
      return;
    }
    await Promise.all(
      due.map(async (delivery) => recordAttempt(database, delivery.id, await attempt(delivery, policy))),
    );
  }
}

async function attempt(delivery: DueDelivery, policy: AddressPolicy): Promise<DeliveryAttempt> {
  const retryInSeconds = RETRY_SECONDS[delivery.attemptCount] ?? null;
  try {
    const url = new URL(delivery.url);
    const status = await post(url, await resolveAllowed(url, policy), delivery);
    // A redirect is not followed: it could lead to a private address.
    return {
      status,
      error: status >= 200 && status < 300 ? null : `The receiver answered ${status}.`,
      retryInSeconds,
    };
  } catch (error) {
    return {
      status: null,
      error: describe(error),
      retryInSeconds: error instanceof RefusedAddressError ? null : retryInSeconds,
    };
  }
}

function describe(error: unknown): string {
  if (error instanceof AggregateError) {
    return describe(error.errors[0]);
  }
  if (error instanceof Error && error.name === 'AbortError') {
    return `The receiver did not answer within ${TIMEOUT_MILLISECONDS / 1000} seconds.`;
  }
  return error instanceof Error ? error.message : String(error);
}

/** Resolves to the status. The answer's body is never read, so a webhook cannot be used to fetch anything. */
function post(url: URL, addresses: LookupAddress[], delivery: DueDelivery): Promise<number> {
  const body = bodyOf(delivery);
  const [{ address, family } = { address: '', family: 0 }] = addresses;
  const options: http.RequestOptions = {
    method: 'POST',
    agent: false,
    signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
    lookup: (_host, { all }, done) => (all ? done(null, addresses) : done(null, address, family)),
    headers: {
      'content-type': 'application/json',
      'user-agent': 'Longcheck',
      ...signatureHeaders(delivery, body, new Date()),
    },
  };
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? https : http).request(url, options, (response) => {
      resolve(response.statusCode ?? 0);
      response.destroy();
    });
    request.on('error', reject).end(body);
  });
}

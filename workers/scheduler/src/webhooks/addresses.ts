import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export interface AddressPolicy {
  readonly allowPrivate: boolean;
  readonly resolve?: ((host: string) => Promise<LookupAddress[]>) | undefined;
}

/** Trying again would not help. */
export class RefusedAddressError extends Error {}

/** Only ordinary unicast passes, so that every special range is refused, those that wrap an IPv4 address included. */
export function isPublicAddress(address: string): boolean {
  if (!ipaddr.isValid(address)) {
    return false;
  }
  const parsed = ipaddr.process(address);
  const isGlobal = parsed.kind() === 'ipv4' || parsed.match(ipaddr.parseCIDR('2000::/3'));
  return isGlobal && parsed.range() === 'unicast';
}

/** The addresses to connect to. The caller must use these and not look the name up again, as it could change. */
export async function resolveAllowed(url: URL, policy: AddressPolicy): Promise<LookupAddress[]> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const family = isIP(host);
  const resolve = policy.resolve ?? ((name) => lookup(name, { all: true }));
  const addresses = family === 0 ? await resolve(host) : [{ address: host, family }];
  if (!policy.allowPrivate && !addresses.every(({ address }) => isPublicAddress(address))) {
    throw new RefusedAddressError(
      `${host} is a private address. Use a public one, or ask the operator to set LONGCHECK_ALLOW_PRIVATE_WEBHOOKS.`,
    );
  }
  return addresses;
}

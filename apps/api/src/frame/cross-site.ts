import type { FastifyRequest } from 'fastify';
import { ApiError } from './errors.ts';

/**
 * Browsers say where a request comes from, and a page cannot forge that. A request with neither header
 * is from a program, which has no cookie unless it was given one.
 */
export function refuseCrossSite(request: FastifyRequest): void {
  if (request.method === 'GET' || request.method === 'HEAD' || isOwn(request)) {
    return;
  }
  throw new ApiError(403, 'cross-site', 'This request came from another site, and was refused.');
}

function isOwn(request: FastifyRequest): boolean {
  const { origin, host, 'sec-fetch-site': site } = request.headers;
  if (site !== undefined) {
    return site === 'same-origin' || site === 'none';
  }
  const { publicUrl } = request.server.services;
  return origin === undefined || origin === publicUrl || origin === `${new URL(publicUrl).protocol}//${host}`;
}

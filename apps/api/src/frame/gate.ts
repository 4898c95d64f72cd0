import { type Access, TEAM_ACCESS } from '@longcheck/protocol/api/access';
import type { FastifyInstance, RouteOptions } from 'fastify';
import { authorize, type Grant, isProjectAccess } from './authorize.ts';
import { createIdentifier } from './caller.ts';
import { refuseCrossSite } from './cross-site.ts';
import { createInFlightLimiter } from './in-flight.ts';
import { createRateLimiter } from './rate-limit.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: Access;
    /** Blobs are bounded by the project's storage instead: a first upload sends thousands. */
    streams?: boolean;
  }
  interface FastifyRequest {
    grant: Grant<Access> | null;
  }
}

/** Checks every request to `api` before its body is read, and refuses a route that does not say who may call it. */
export async function addGate(api: FastifyInstance): Promise<void> {
  const identify = createIdentifier(api.services.database);
  const limitRate = await createRateLimiter(api);
  const limitInFlight = createInFlightLimiter();
  api.decorateRequest('grant', null);
  api.addHook('onRoute', assertDeclared);
  api.addHook('onRequest', async (request, reply) => {
    const { access, streams } = request.routeOptions.config;
    reply.header('cache-control', 'no-store');
    refuseCrossSite(request);
    const caller = await identify(request);
    if (!streams || caller.kind === 'nobody') {
      await limitRate(caller, reply);
    }
    if (access !== undefined) {
      request.grant = await authorize(api.services.database, access, caller, request.params ?? {});
    }
    if (request.grant !== null && 'projectId' in request.grant) {
      limitInFlight(request.grant.projectId, reply);
    }
  });
}

function assertDeclared({ url, method, config }: RouteOptions): void {
  const access = config?.access;
  if (access === undefined) {
    throw new Error(`${String(method)} ${url} does not say who may call it`);
  }
  const parts = url.split('/');
  if (
    parts.includes(':project') !== isProjectAccess(access) ||
    parts.includes(':team') !== access in TEAM_ACCESS
  ) {
    throw new Error(`The access "${access}" does not fit the path of ${String(method)} ${url}`);
  }
}

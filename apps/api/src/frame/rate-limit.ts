import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Caller } from './caller.ts';
import { ApiError } from './errors.ts';

/** Counts in this process's memory: for each token, each person, and each address of those who are neither. */
export async function createRateLimiter(
  api: FastifyInstance,
): Promise<(caller: Caller, reply: FastifyReply) => Promise<void>> {
  await api.register(rateLimit, { global: false });
  const options = { max: api.services.limits.requestsPerMinute, timeWindow: 60_000 };
  const callerIds = new WeakMap<FastifyRequest, string>();
  const byAddress = api.createRateLimit(options);
  const byId = api.createRateLimit({ ...options, keyGenerator: (request) => callerIds.get(request) ?? '' });

  return async (caller, reply) => {
    if (caller.kind !== 'nobody') {
      callerIds.set(reply.request, caller.kind === 'token' ? caller.token.id : caller.session.user.id);
    }
    const result = await (caller.kind === 'nobody' ? byAddress : byId)(reply.request);
    if (!result.isAllowed && result.isExceeded) {
      throw tooManyRequests(
        reply,
        `More than ${options.max} requests came within a minute.`,
        result.ttlInSeconds,
      );
    }
  };
}

export function tooManyRequests(reply: FastifyReply, cause: string, seconds: number): ApiError {
  reply.header('retry-after', seconds);
  return new ApiError(429, 'rate-limited', `${cause} Try again in ${seconds} s.`);
}

import type { FastifyReply } from 'fastify';
import { tooManyRequests } from './rate-limit.ts';

/** The bodies that one project may have on their way into one API. */
const MAX_IN_FLIGHT_BYTES = 128 * 1024 ** 2;
/** About what a streamed upload holds, however long it is. */
const STREAM_BYTES = 4 * 1024 ** 2;

/** Each body is bounded. This bounds how many a project sends at once, before any of them is read. */
export function createInFlightLimiter(): (projectId: string, reply: FastifyReply) => void {
  const held = new Map<string, number>();

  function add(projectId: string, bytes: number): void {
    const total = (held.get(projectId) ?? 0) + bytes;
    if (total === 0) {
      held.delete(projectId);
    } else {
      held.set(projectId, total);
    }
  }

  return (projectId, reply) => {
    const { headers, routeOptions } = reply.request;
    const stated =
      headers['transfer-encoding'] === undefined ? Number(headers['content-length'] ?? 0) : Infinity;
    const bytes = Math.min(stated, routeOptions.config.streams ? STREAM_BYTES : routeOptions.bodyLimit);
    // A connection that has closed already would never give its share back.
    if (!(bytes > 0) || reply.raw.destroyed) {
      return;
    }
    if ((held.get(projectId) ?? 0) + bytes > MAX_IN_FLIGHT_BYTES) {
      throw tooManyRequests(reply, 'This project is sending too much at once.', 1);
    }
    add(projectId, bytes);
    reply.raw.once('close', () => add(projectId, -bytes));
  };
}

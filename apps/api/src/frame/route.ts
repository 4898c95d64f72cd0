import { type Access, errorSchema, PROJECT_ACCESS } from '@longcheck/protocol/api/access';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import * as z from 'zod';
import { type Grant, isProjectAccess } from './authorize.ts';

declare module 'fastify' {
  interface FastifySchema {
    'x-access'?: Access;
  }
}

export interface RouteDefinition {
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below /api/v1. */
  readonly path: string;
  readonly access: Access;
  readonly summary: string;
  readonly params?: z.ZodType;
  readonly query?: z.ZodType;
  readonly body?: z.ZodType;
  /** Without one, the handler redirects through `reply`. */
  readonly response?: z.ZodType;
  /** Bytes of JSON, where the default is too small. */
  readonly bodyLimit?: number;
  /** The type of a body that the handler reads itself, from `request.raw`. */
  readonly consumes?: string;
}

type Parsed<Route, Part extends keyof RouteDefinition> = Route extends {
  readonly [Key in Part]?: infer Schema;
}
  ? z.output<NonNullable<Schema>>
  : unknown;

export type HandlerInput<Route extends RouteDefinition> = Grant<Route['access']> & {
  readonly params: Parsed<Route, 'params'>;
  readonly query: Parsed<Route, 'query'>;
  readonly body: Parsed<Route, 'body'>;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
};

const redirectSchema = z.undefined().describe('A redirect');

export function addRoute<Route extends RouteDefinition>(
  api: FastifyInstance,
  route: Route,
  handle: (input: HandlerInput<Route>) => Promise<Parsed<Route, 'response'> | FastifyReply>,
): void {
  const { method, path, access, summary, consumes } = route;
  api.route({
    method,
    url: path,
    bodyLimit: route.bodyLimit,
    config: { access, streams: consumes !== undefined },
    schema: {
      summary,
      security: describeSecurity(access),
      'x-access': access,
      ...(consumes && { consumes: [consumes] }),
      ...(route.params && { params: route.params }),
      ...(route.query && { querystring: route.query }),
      ...(route.body && { body: route.body }),
      response: {
        ...(route.response ? { 200: route.response } : { 302: redirectSchema }),
        '4xx': errorSchema,
        '5xx': errorSchema,
      },
    },
    handler: (request, reply) => {
      const { grant, params, query, body } = request;
      return handle({ ...grant, params, query, body, request, reply } as HandlerInput<Route>);
    },
  });
}

function describeSecurity(access: Access): Record<string, string[]>[] {
  if (access === 'anyone') {
    return [];
  }
  const forTokens = isProjectAccess(access) && PROJECT_ACCESS[access].scope !== null;
  return forTokens ? [{ session: [] }, { token: [] }] : [{ session: [] }];
}

import type { z } from 'zod';
import type { ProjectAccess } from './access.ts';

/** A route under `/api/v1/projects/:project`, where `:project` is an id, or `-` for the token's own. */
export interface ProjectRoute {
  readonly method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  readonly path: string;
  readonly access: ProjectAccess;
  readonly summary: string;
  readonly params?: z.ZodObject;
  readonly query?: z.ZodObject;
  readonly body?: z.ZodType;
  /** Bytes of JSON, where the default is too small. */
  readonly bodyLimit?: number;
  readonly response: z.ZodType;
}

/** What a caller passes for one part of a route, or undefined where the route has no such part. */
export type RouteInput<Route, Part extends 'params' | 'query' | 'body'> =
  Route extends Record<Part, z.ZodType> ? z.input<Route[Part]> : undefined;

export type RouteResponse<Route extends ProjectRoute> = z.output<Route['response']>;

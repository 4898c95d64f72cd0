import type { z } from 'zod';

/**
 * Who may call a project's route.
 *
 * - `replay`: any token of the project, and anyone in its team.
 * - `read`: an upload token, and anyone in the team.
 * - `report`: a report or upload token, and members.
 * - `write`: an upload token, and members.
 * - `administer`: the team's administrators.
 */
export type ProjectAccess = 'replay' | 'read' | 'report' | 'write' | 'administer';

/** A route under `/api/v1/projects/:project`, where `:project` is an id, or `-` for the token's own. */
export interface ProjectRoute {
  readonly method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  readonly path: string;
  readonly access: ProjectAccess;
  readonly summary: string;
  readonly params?: z.ZodObject;
  readonly query?: z.ZodObject;
  readonly body?: z.ZodType;
  readonly response: z.ZodType;
}

/** What a caller passes for one part of a route, or undefined where the route has no such part. */
export type RouteInput<Route, Part extends 'params' | 'query' | 'body'> =
  Route extends Record<Part, z.ZodType> ? z.input<Route[Part]> : undefined;

export type RouteResponse<Route extends ProjectRoute> = z.output<Route['response']>;

import type { accountRoutes } from '@longcheck/protocol/api/accounts';
import type { projectRoutes } from '@longcheck/protocol/api/projects';
import type { RouteInput } from '@longcheck/protocol/api/route';
import type { projectRoutes as searchRoutes } from '@longcheck/protocol/api/routes';
import type { teamRoutes } from '@longcheck/protocol/api/teams';
import type { tokenRoutes } from '@longcheck/protocol/api/tokens';

type Described = { method: string; path: string };

type ByEndpoint<Table extends Record<string, Described>, Prefix extends string = ''> = {
  [Route in Table[keyof Table] as `${Route['method']} ${Prefix}${Route['path']}`]: Route;
};

/** The API's own route tables, as types alone: each call is checked against them, and no schema is shipped. */
type Routes = ByEndpoint<typeof searchRoutes, '/projects/:project'> &
  ByEndpoint<typeof accountRoutes> &
  ByEndpoint<typeof projectRoutes> &
  ByEndpoint<typeof teamRoutes> &
  ByEndpoint<typeof tokenRoutes>;

/** Such as `GET /projects/:project/failures`. */
export type Endpoint = keyof Routes;

type ParameterNames<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParameterNames<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;

export type Input<Name extends Endpoint> = Record<ParameterNames<Name>, string> & {
  query?: RouteInput<Routes[Name], 'query'>;
  body?: RouteInput<Routes[Name], 'body'>;
};

export type Output<Name extends Endpoint> = Routes[Name] extends { response: { _output: infer Answer } }
  ? Answer
  : never;

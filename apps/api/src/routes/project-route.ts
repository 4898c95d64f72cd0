import { inProject } from '@longcheck/protocol/api/projects';
import type { ProjectRoute } from '@longcheck/protocol/api/route';
import type { ProjectView } from '@longcheck/store/projects/lock';
import type { FastifyInstance } from 'fastify';
import { addRoute, type HandlerInput } from '../frame/route.ts';

type Handler<Route extends ProjectRoute> = Parameters<typeof addRoute<Route>>[2];

/** Adds a route of `projectRoutes`, whose paths start below the project. */
export function addProjectRoute<Route extends ProjectRoute>(
  api: FastifyInstance,
  route: Route,
  handle: (input: HandlerInput<Route> & { readonly view: ProjectView }) => ReturnType<Handler<Route>>,
): void {
  const params = inProject.extend(route.params?.shape ?? {});
  addRoute<Route>(api, { ...route, path: `/projects/:project${route.path}`, params }, (input) => {
    const { projectId } = input as HandlerInput<ProjectRoute>;
    return handle({ ...input, view: { projectId, publicUrl: api.services.publicUrl } });
  });
}

import { projectRoutes as routes } from '@longcheck/protocol/api/routes';
import { getFailure } from '@longcheck/store/failures/detail';
import { mergeFailures, splitFailure } from '@longcheck/store/failures/grouping';
import { listFailures, loadFailures } from '@longcheck/store/failures/read';
import { commentOnFailure, triageFailures } from '@longcheck/store/failures/triage';
import type { FastifyInstance } from 'fastify';
import type { Services } from '../frame/services.ts';
import { addProjectRoute } from './project-route.ts';

const WITH_SOURCE = { withSource: true };

export function addFailureRoutes(api: FastifyInstance, { database }: Services): void {
  addProjectRoute(api, routes.listFailures, ({ view, query, actor }) => {
    const assignee = query.assignee === 'me' ? (actor.id ?? '') : query.assignee;
    return listFailures(database, view, { ...query, assignee });
  });

  // A replay token may not read source.
  addProjectRoute(api, routes.getFailure, ({ view, params, role, scope }) =>
    getFailure(database, view, params.failure, { withSource: role !== null || scope === 'upload' }),
  );

  addProjectRoute(api, routes.triageFailures, async ({ view, projectId, actor, body }) => {
    await triageFailures(database, { projectId, actor: actor.name }, body.failures, body.action);
    const ids = [...new Set(body.failures.map(({ id }) => id))];
    return { failures: await loadFailures(database, view, ids, { whole: false }), total: ids.length };
  });

  addProjectRoute(api, routes.commentOnFailure, async ({ view, projectId, actor, params, body }) => {
    await commentOnFailure(database, { projectId, actor: actor.name }, params.failure, body);
    return getFailure(database, view, params.failure, WITH_SOURCE);
  });

  addProjectRoute(api, routes.mergeFailures, async ({ view, projectId, actor, params, body }) => {
    const into = { id: params.failure, version: body.version };
    await mergeFailures(database, { projectId, actor: actor.name }, into, body.duplicates);
    return getFailure(database, view, into.id, WITH_SOURCE);
  });

  addProjectRoute(api, routes.splitFailure, async ({ view, projectId, actor, params, body }) => {
    const from = { id: params.failure, version: body.version };
    const id = await splitFailure(database, { projectId, actor: actor.name }, from, body.examples);
    return getFailure(database, view, id, WITH_SOURCE);
  });
}

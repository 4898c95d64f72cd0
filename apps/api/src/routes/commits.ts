import { projectRoutes as routes } from '@longcheck/protocol/api/routes';
import { compareCommits, getCommit } from '@longcheck/store/commits/changes';
import { getOverview, listCommits } from '@longcheck/store/commits/read';
import { getCoverage, getLineReach, getSource } from '@longcheck/store/coverage/read';
import { getProperty, listProperties } from '@longcheck/store/properties/read';
import type { FastifyInstance } from 'fastify';
import type { Services } from '../frame/services.ts';
import { addProjectRoute } from './project-route.ts';

export function addCommitRoutes(api: FastifyInstance, { database }: Services): void {
  addProjectRoute(api, routes.getOverview, ({ view, query }) => getOverview(database, view, query.branch));
  addProjectRoute(api, routes.listCommits, ({ view, query }) => listCommits(database, view, query));
  addProjectRoute(api, routes.getCommit, ({ view, params }) => getCommit(database, view, params.commit));
  addProjectRoute(api, routes.compareCommits, ({ view, query }) => compareCommits(database, view, query));
  addProjectRoute(api, routes.getCoverage, ({ projectId, params, query }) =>
    getCoverage(database, projectId, params.commit, {
      property: query.property,
      withLines: query.lines === 'true',
    }),
  );
  addProjectRoute(api, routes.getSource, ({ projectId, params, query }) =>
    getSource(database, projectId, params.commit, query),
  );
  addProjectRoute(api, routes.getLineReach, ({ projectId, params, query }) =>
    getLineReach(database, projectId, params.commit, query),
  );
  addProjectRoute(api, routes.listProperties, ({ projectId, query }) =>
    listProperties(database, projectId, query),
  );
  addProjectRoute(api, routes.getProperty, ({ projectId, params, query }) =>
    getProperty(database, projectId, params.property, query.commit),
  );
}

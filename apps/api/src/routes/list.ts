import type { FastifyInstance } from 'fastify';
import type { Services } from '../frame/services.ts';
import { addAccountRoutes } from './accounts.ts';
import { addCampaignRoutes } from './campaigns.ts';
import { addCommitRoutes } from './commits.ts';
import { addExampleRoutes } from './examples.ts';
import { addFailureRoutes } from './failures.ts';
import { addOidcRoutes } from './oidc.ts';
import { addProjectRoutes } from './projects.ts';
import { addSessionRoutes } from './sessions.ts';
import { addSettingRoutes, addWebhookRoutes } from './settings.ts';
import { addSnapshotRoutes } from './snapshots.ts';
import { addTeamRoutes } from './teams.ts';
import { addTokenRoutes } from './tokens.ts';

export const ROUTE_GROUPS: readonly ((api: FastifyInstance, services: Services) => void)[] = [
  addSessionRoutes,
  addOidcRoutes,
  addAccountRoutes,
  addTeamRoutes,
  addProjectRoutes,
  addTokenRoutes,
  addSnapshotRoutes,
  addCampaignRoutes,
  addExampleRoutes,
  addFailureRoutes,
  addCommitRoutes,
  addSettingRoutes,
  addWebhookRoutes,
];

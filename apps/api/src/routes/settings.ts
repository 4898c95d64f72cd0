import { projectRoutes as routes } from '@longcheck/protocol/api/routes';
import { changeSettings, getSettings } from '@longcheck/store/projects/settings';
import {
  createWebhook,
  deleteWebhook,
  listDeliveries,
  listWebhooks,
  pingWebhook,
} from '@longcheck/store/webhooks/webhooks';
import type { FastifyInstance } from 'fastify';
import { audited } from '../frame/audit.ts';
import type { Services } from '../frame/services.ts';
import { addProjectRoute } from './project-route.ts';

export function addSettingRoutes(api: FastifyInstance, { database }: Services): void {
  addProjectRoute(api, routes.getSettings, ({ projectId }) => getSettings(database, projectId));
  addProjectRoute(api, routes.changeSettings, (input) =>
    audited(input, async (transaction, note) => {
      const settings = await changeSettings(transaction, input.projectId, input.body);
      await note('settings.change', JSON.stringify(input.body));
      return settings;
    }),
  );
}

/** The audit log gets only a webhook's host: the rest of its address is often a secret. */
export function addWebhookRoutes(api: FastifyInstance, { database }: Services): void {
  addProjectRoute(api, routes.listWebhooks, async ({ projectId }) => ({
    webhooks: await listWebhooks(database, projectId),
  }));
  addProjectRoute(api, routes.createWebhook, (input) =>
    audited(input, async (transaction, note) => {
      const webhook = await createWebhook(transaction, input.projectId, input.body);
      await note('webhook.create', new URL(webhook.url).host);
      return webhook;
    }),
  );
  addProjectRoute(api, routes.deleteWebhook, (input) =>
    audited(input, async (transaction, note) => {
      const webhook = await deleteWebhook(transaction, input.projectId, input.params.webhook);
      await note('webhook.delete', new URL(webhook.url).host);
      return { done: true as const };
    }),
  );
  addProjectRoute(api, routes.pingWebhook, ({ projectId, params }) =>
    pingWebhook(database, projectId, params.webhook),
  );
  addProjectRoute(api, routes.listDeliveries, ({ projectId, params, query }) =>
    listDeliveries(database, projectId, params.webhook, query),
  );
}

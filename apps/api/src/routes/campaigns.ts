import { projectRoutes as routes } from '@longcheck/protocol/api/routes';
import { controlCampaign } from '@longcheck/store/campaigns/control';
import { getCampaign, listCampaigns, listSlices } from '@longcheck/store/campaigns/read';
import { getCampaignReport } from '@longcheck/store/campaigns/report';
import { startCampaign } from '@longcheck/store/campaigns/start';
import { getWorkers } from '@longcheck/store/workers/read';
import type { FastifyInstance } from 'fastify';
import { audited } from '../frame/audit.ts';
import type { Services } from '../frame/services.ts';
import { addProjectRoute } from './project-route.ts';

export function addCampaignRoutes(api: FastifyInstance, { database }: Services): void {
  addProjectRoute(api, routes.startCampaign, async ({ view, body }) =>
    getCampaign(database, view, await startCampaign(database, view.projectId, body)),
  );
  addProjectRoute(api, routes.listCampaigns, ({ view, query }) => listCampaigns(database, view, query));
  addProjectRoute(api, routes.getCampaign, ({ view, params }) =>
    getCampaign(database, view, params.campaign),
  );
  addProjectRoute(api, routes.getCampaignReport, ({ view, params }) =>
    getCampaignReport(database, view, params.campaign),
  );
  addProjectRoute(api, routes.listSlices, ({ view, params, query }) =>
    listSlices(database, view, params.campaign, query),
  );
  addProjectRoute(api, routes.controlCampaign, async (input) => {
    const { view, params, body, actor } = input;
    await audited(input, async (transaction, note) => {
      await controlCampaign(transaction, view.projectId, params.campaign, { ...body, actor: actor.name });
      await note(`campaign.${body.action}`, params.campaign);
    });
    return getCampaign(database, view, params.campaign);
  });
  addProjectRoute(api, routes.getWorkers, ({ projectId }) => getWorkers(database, projectId));
}

import { projectRoutes } from '@longcheck/protocol/api/projects';
import {
  createProject,
  deleteProject,
  getProject,
  listProjects,
  renameProject,
} from '@longcheck/store/access/projects';
import type { FastifyInstance } from 'fastify';
import { audited } from '../frame/audit.ts';
import { addRoute } from '../frame/route.ts';
import type { Services } from '../frame/services.ts';

export function addProjectRoutes(api: FastifyInstance, { database }: Services): void {
  addRoute(api, projectRoutes.listProjects, async ({ session }) => ({
    projects: await listProjects(database, session.user.id),
  }));

  addRoute(api, projectRoutes.getProject, ({ projectId, role }) => getProject(database, projectId, role));

  addRoute(api, projectRoutes.createProject, (input) =>
    audited(input, async (transaction, note) => {
      const id = await createProject(transaction, input.teamId, input.body.name);
      await note('project.create', input.body.name);
      return getProject(transaction, id, 'administrator');
    }),
  );

  addRoute(api, projectRoutes.renameProject, (input) =>
    audited(input, async (transaction, note) => {
      await renameProject(transaction, input.projectId, input.body.name);
      await note('project.rename', input.body.name);
      return getProject(transaction, input.projectId, input.role);
    }),
  );

  addRoute(api, projectRoutes.deleteProject, (input) =>
    audited(input, async (transaction, note) => {
      const { name } = await getProject(transaction, input.projectId, input.role);
      await note('project.delete', name);
      await deleteProject(transaction, input.projectId);
      return {};
    }),
  );
}

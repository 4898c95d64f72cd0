import * as z from 'zod';
import { roleSchema } from './access.ts';
import { instantSchema, nameSchema, rowIdSchema } from './names.ts';

export const projectSchema = z.object({
  id: z.string(),
  name: z.string(),
  team: z.object({ id: z.string(), name: z.string() }),
  /** The caller's role in that team; null for a token. */
  role: roleSchema.nullable(),
  createdAt: instantSchema,
});
export type Project = z.infer<typeof projectSchema>;

/** A project's id, or `-` for the token's own project. */
export const inProject = z.object({ project: z.string().max(64) });

export const projectRoutes = {
  listProjects: {
    method: 'GET',
    path: '/projects',
    access: 'person',
    summary: 'The projects of all your teams',
    response: z.object({ projects: z.array(projectSchema) }),
  },
  createProject: {
    method: 'POST',
    path: '/teams/:team/projects',
    access: 'team-administer',
    summary: 'Create a project',
    params: z.object({ team: rowIdSchema }),
    body: z.object({ name: nameSchema }),
    response: projectSchema,
  },
  getProject: {
    method: 'GET',
    path: '/projects/:project',
    access: 'replay',
    summary: 'One project',
    params: inProject,
    response: projectSchema,
  },
  renameProject: {
    method: 'PATCH',
    path: '/projects/:project',
    access: 'administer',
    summary: 'Rename a project',
    params: inProject,
    body: z.object({ name: nameSchema }),
    response: projectSchema,
  },
  deleteProject: {
    method: 'DELETE',
    path: '/projects/:project',
    access: 'administer',
    summary: 'Delete a project with its source, failures and tokens',
    params: inProject,
    response: z.object({}),
  },
} as const;

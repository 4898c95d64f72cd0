import type { Role } from '@longcheck/protocol/api/access';
import type { Project } from '@longcheck/protocol/api/projects';
import type { Database, Rows } from '../database.ts';

export async function createProject(database: Database, teamId: string, name: string): Promise<string> {
  const row = await database
    .insertInto('projects')
    .values({ teamId, name })
    .returning('id')
    .executeTakeFirstOrThrow();
  return row.id;
}

export async function findProjectRole(
  database: Database,
  userId: string,
  projectId: string,
): Promise<Role | undefined> {
  const row = await database
    .selectFrom('projects')
    .innerJoin('memberships', 'memberships.teamId', 'projects.teamId')
    .select('role')
    .where('id', '=', projectId)
    .where('userId', '=', userId)
    .executeTakeFirst();
  return row?.role;
}

const PROJECT_COLUMNS = ['projects.id', 'projects.name', 'projects.createdAt', 'projects.teamId'] as const;

export async function getProject(database: Database, id: string, role: Role | null): Promise<Project> {
  const row = await database
    .selectFrom('projects')
    .innerJoin('teams', 'teams.id', 'projects.teamId')
    .select([...PROJECT_COLUMNS, 'teams.name as teamName'])
    .where('projects.id', '=', id)
    .executeTakeFirstOrThrow();
  return describe({ ...row, role });
}

export async function listProjects(database: Database, userId: string): Promise<Project[]> {
  const rows = await database
    .selectFrom('projects')
    .innerJoin('teams', 'teams.id', 'projects.teamId')
    .innerJoin('memberships', 'memberships.teamId', 'projects.teamId')
    .select([...PROJECT_COLUMNS, 'teams.name as teamName', 'role'])
    .where('userId', '=', userId)
    .orderBy('projects.name')
    .execute();
  return rows.map(describe);
}

export async function renameProject(database: Database, id: string, name: string): Promise<void> {
  await database.updateTable('projects').set({ name }).where('id', '=', id).execute();
}

export async function deleteProject(database: Database, id: string): Promise<void> {
  await database.deleteFrom('projects').where('id', '=', id).execute();
}

function describe(row: Rows['projects'] & { teamName: string; role: Role | null }): Project {
  const { id, name, role, createdAt, teamId, teamName } = row;
  return { id, name, role, team: { id: teamId, name: teamName }, createdAt: createdAt.toISOString() };
}

import type { Role } from '@longcheck/protocol/api/access';
import type { Member, Team } from '@longcheck/protocol/api/teams';
import { type Database, inTransaction } from '../database.ts';

export function createTeam(database: Database, name: string, administratorId: string): Promise<Team> {
  return inTransaction(database, async (transaction) => {
    const { id } = await transaction
      .insertInto('teams')
      .values({ name })
      .returning('id')
      .executeTakeFirstOrThrow();
    await addMember(transaction, id, administratorId, 'administrator');
    return { id, name, role: 'administrator' };
  });
}

/** Someone who is a member already keeps their role. */
export async function addMember(
  database: Database,
  teamId: string,
  userId: string,
  role: Role,
): Promise<void> {
  await database
    .insertInto('memberships')
    .values({ teamId, userId, role })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export function listTeams(database: Database, userId: string): Promise<Team[]> {
  return database
    .selectFrom('memberships')
    .innerJoin('teams', 'teams.id', 'memberships.teamId')
    .select(['id', 'name', 'role'])
    .where('userId', '=', userId)
    .orderBy('name')
    .execute();
}

export async function findTeamRole(
  database: Database,
  userId: string,
  teamId: string,
): Promise<Role | undefined> {
  const row = await database
    .selectFrom('memberships')
    .select('role')
    .where('userId', '=', userId)
    .where('teamId', '=', teamId)
    .executeTakeFirst();
  return row?.role;
}

export function listMembers(database: Database, teamId: string): Promise<Member[]> {
  return database
    .selectFrom('memberships')
    .innerJoin('users', 'users.id', 'memberships.userId')
    .select(['id', 'name', 'email', 'role'])
    .where('teamId', '=', teamId)
    .orderBy('name')
    .execute();
}

/** A null role removes the member. Returns the member as they were. */
export function changeMember(
  database: Database,
  { teamId, userId, role }: { teamId: string; userId: string; role: Role | null },
): Promise<Member | 'not-a-member' | 'last-administrator'> {
  return inTransaction(database, async (transaction) => {
    // Two administrators who demote each other at once must not both succeed.
    await transaction.selectFrom('teams').select('id').where('id', '=', teamId).forNoKeyUpdate().execute();
    const members = await listMembers(transaction, teamId);
    const member = members.find(({ id }) => id === userId);
    if (member === undefined) {
      return 'not-a-member';
    }
    if (
      role !== 'administrator' &&
      !members.some((other) => other !== member && other.role === 'administrator')
    ) {
      return 'last-administrator';
    }
    if (role !== 'administrator') {
      // They saw those links, and could come back through one.
      await transaction
        .deleteFrom('invitations')
        .where('teamId', '=', teamId)
        .where('invitedBy', '=', userId)
        .execute();
    }
    if (role === null) {
      await transaction
        .deleteFrom('memberships')
        .where('teamId', '=', teamId)
        .where('userId', '=', userId)
        .execute();
    } else {
      await transaction
        .updateTable('memberships')
        .set({ role })
        .where('teamId', '=', teamId)
        .where('userId', '=', userId)
        .execute();
    }
    return member;
  });
}

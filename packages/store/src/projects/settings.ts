import type { ProjectSettings, SettingsChange } from '@longcheck/protocol/api/settings';
import type { Database } from '../database.ts';
import { first, one, run } from '../statement.ts';
import { withProjectLock } from './lock.ts';

const USUAL_DEFAULT_BRANCHES = new Set(['main', 'master', 'trunk']);

export async function ensureProjectState(database: Database, projectId: string): Promise<void> {
  await run(database)`insert into project_states (project_id) values (${projectId}) on conflict do nothing`;
}

export async function getSettings(database: Database, projectId: string): Promise<ProjectSettings> {
  const settings = await first<ProjectSettings>(database)`
    select default_branch, max_campaign_seconds, max_workers, snapshot_days, detail_days
    from project_states where project_id = ${projectId}`;
  if (settings !== undefined) {
    return settings;
  }
  await ensureProjectState(database, projectId);
  return getSettings(database, projectId);
}

export function changeSettings(
  database: Database,
  projectId: string,
  change: SettingsChange,
): Promise<ProjectSettings> {
  return withProjectLock(database, projectId, async (transaction) => {
    const settings = { ...(await getSettings(transaction, projectId)), ...change };
    await run(transaction)`
      update project_states set max_campaign_seconds = ${settings.maxCampaignSeconds},
        max_workers = ${settings.maxWorkers}, snapshot_days = ${settings.snapshotDays},
        detail_days = ${settings.detailDays}
      where project_id = ${projectId}`;
    if (change.defaultBranch !== undefined) {
      await setDefaultBranch(transaction, projectId, change.defaultBranch, true);
    }
    return settings;
  });
}

/** Until a person chooses: what the client says, else a branch with a usual name, else the first one seen. */
export async function learnDefaultBranch(
  transaction: Database,
  projectId: string,
  upload: { branch: string | null; defaultBranch: string | undefined },
): Promise<void> {
  const { current, chosen } = await one<{ current: string | null; chosen: boolean }>(transaction)`
    select default_branch as current, default_branch_chosen as chosen
    from project_states where project_id = ${projectId}`;
  const isMoreUsual =
    USUAL_DEFAULT_BRANCHES.has(upload.branch ?? '') && !USUAL_DEFAULT_BRANCHES.has(current ?? '');
  const guess = upload.defaultBranch ?? (current === null || isMoreUsual ? upload.branch : current);
  if (!chosen && guess !== null && guess !== current) {
    await setDefaultBranch(transaction, projectId, guess, false);
  }
}

async function setDefaultBranch(
  transaction: Database,
  projectId: string,
  branch: string,
  chosen: boolean,
): Promise<void> {
  await run(transaction)`
    update failures set needs_review = true
    where project_id = ${projectId} and root_id = id
      and ${branch} is distinct from (select default_branch from project_states where project_id = ${projectId})`;
  await run(transaction)`
    update project_states
    set default_branch = ${branch}, default_branch_chosen = ${chosen}, history_version = history_version + 1
    where project_id = ${projectId}`;
}

import type { Problem } from '@longcheck/protocol/api/campaigns';
import type { Database } from '../database.ts';
import { all, run } from '../statement.ts';

/** Past this many in one file, more would tell a reader nothing. */
const MAX_PROBLEMS_OF_FILE = 200;

export async function addProblem(
  transaction: Database,
  slice: { readonly campaignId: string | null; readonly file: string },
  { kind, message, name = null, output = '' }: Pick<Problem, 'kind' | 'message'> & Partial<Problem>,
): Promise<void> {
  if (slice.campaignId === null) {
    return;
  }
  await run(transaction)`
    insert into campaign_problems (campaign_id, kind, file, name, message, output)
    select ${slice.campaignId}, ${kind}, ${slice.file}, ${name}, ${message}, ${output}
    where ${MAX_PROBLEMS_OF_FILE} > (
      select count(*) from campaign_problems
      where campaign_id = ${slice.campaignId} and kind = ${kind} and md5(file) = md5(${slice.file}))
    on conflict do nothing`;
}

export function listProblems(database: Database, projectId: string, campaignId: string): Promise<Problem[]> {
  return all<Problem>(database)`
    select kind, file, name, message, output from campaign_problems join campaigns on campaigns.id = campaign_id
    where project_id = ${projectId} and campaign_id = ${campaignId} order by kind, file, name`;
}

import { sql } from 'kysely';
import type { Example } from '@longcheck/protocol/example';
import { exampleId } from '@longcheck/protocol/ids';
import type { Columns, Database } from '../database.ts';
import { all, json, run } from '../statement.ts';

/** Every slice starts by running its corpus, so a larger one would cost more than it gives. */
export const MAX_CORPUS_EXAMPLES = 2000;
/** For one slice, shared among its properties: a job is held in memory and crosses two pipes. */
const MAX_JOB_CORPUS_CHARACTERS = 32 * 1024 * 1024;
const MAX_CORPUS_EXAMPLE_CHARACTERS = 256 * 1024;

export type CorpusOwner = Columns<'corpus', 'projectId' | 'lineage' | 'branch'>;

/** Past the limit, the largest examples go. */
export async function addToCorpus(
  transaction: Database,
  { projectId, lineage, branch }: CorpusOwner,
  examples: readonly Example[],
): Promise<void> {
  const rows = examples
    .map((example) => ({
      id: exampleId(example),
      size: example.tree.length + example.printed.length,
      example,
    }))
    .filter(({ size }) => size <= MAX_CORPUS_EXAMPLE_CHARACTERS);
  await run(transaction)`
    insert into corpus (project_id, lineage, branch, id, size, example)
    select ${projectId}, ${lineage}, ${branch}, id, size, example
    from jsonb_to_recordset(${json(rows)}) as entry(id text, size integer, example jsonb)
    on conflict do nothing`;
  const own = sql`project_id = ${projectId} and lineage = ${lineage}`;
  await run(transaction)`
    delete from corpus where ${own} and id in (
      select id from corpus where ${own} order by size, id offset ${MAX_CORPUS_EXAMPLES})`;
}

/**
 * Drops what a search found to add nothing. An example that is useless on one branch may matter on another, so
 * only the default branch may drop what another one added.
 */
export async function pruneCorpus(
  transaction: Database,
  { projectId, lineage, branch }: CorpusOwner,
  redundant: readonly string[],
): Promise<void> {
  if (redundant.length > 0) {
    await run(transaction)`
      delete from corpus where project_id = ${projectId} and lineage = ${lineage} and id = any(${redundant}) and (
        branch is not distinct from ${branch}
        or ${branch} = (select default_branch from project_states where project_id = ${projectId}))`;
  }
}

/** By lineage, the smallest first. */
export async function loadCorpora(
  database: Database,
  projectId: string,
  lineages: readonly string[],
): Promise<Map<string, Example[]>> {
  const rows = await all<Columns<'corpus', 'lineage'> & { examples: Example[] }>(database)`
    select lineage, json_agg(example order by size, id) as examples from (
      select lineage, id, size, example, sum(size) over smaller as total, row_number() over smaller as place
      from corpus where project_id = ${projectId} and lineage = any(${lineages})
      window smaller as (partition by lineage order by size, id)) entries
    where place <= ${MAX_CORPUS_EXAMPLES}
      and total <= ${Math.floor(MAX_JOB_CORPUS_CHARACTERS / Math.max(1, lineages.length))}
    group by lineage`;
  return new Map(rows.map(({ lineage, examples }) => [lineage, examples]));
}

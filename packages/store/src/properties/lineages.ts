import { survivesEdit } from '@longcheck/judge/symptoms';
import type { ActiveCampaign } from '../campaigns/active.ts';
import type { Columns, Database } from '../database.ts';
import { refreshExamples } from '../failures/examples.ts';
import { mergeInto } from '../failures/grouping.ts';
import { addSignature } from '../failures/signatures.ts';
import { all, idsOf, run, value, values } from '../statement.ts';

/** Makes a property, with all that it has gathered so far, the heir of a lineage. Needs the project's lock. */
export async function followRename(
  transaction: Database,
  campaign: ActiveCampaign,
  id: string,
  lineage: string,
): Promise<void> {
  const { projectId } = campaign;
  const own = await value<string>(transaction)`
    select lineage from properties where project_id = ${projectId} and id = ${id}`;
  await mergeDuplicates(transaction, projectId, [lineage, own]);
  const signatures = await all<{ failureId: string; signature: string }>(transaction)`
    select distinct failure_id, symptom->>'signature' as signature
    from failures f join failure_examples e on (e.project_id, e.failure_id) = (f.project_id, f.id)
    where f.project_id = ${projectId} and f.lineage = ${own}`;
  for (const { failureId, signature } of signatures) {
    await addSignature(transaction, { projectId, lineage }, signature, failureId);
  }
  await run(transaction)`
    update properties set lineage = ${lineage} where project_id = ${projectId} and lineage = ${own}`;
  await run(transaction)`
    with moved as (delete from corpus where project_id = ${projectId} and lineage = ${own} returning *)
    insert into corpus (project_id, lineage, id, size, branch, example)
    select project_id, ${lineage}, id, size, branch, example from moved on conflict do nothing`;
  await run(transaction)`
    update campaign_properties set is_new = false where campaign_id = ${campaign.id} and id = ${id}`;
  const failures = await all<Columns<'failures', 'id' | 'rootId'>>(transaction)`
    update failures set lineage = ${lineage}, property_id = ${id}
    where project_id = ${projectId} and lineage in (${lineage}, ${own}) returning id, root_id`;
  // A replay that knew only one of the names could not find the other.
  await run(transaction)`
    delete from verdicts using commits c
    where verdicts.project_id = ${projectId} and failure_id = any(${idsOf(failures)})
      and outcome = 'absent' and c.key = commit_key and c.snapshot_id is not null`;
  for (const rootId of new Set(failures.map((failure) => failure.rootId))) {
    await refreshExamples(transaction, { projectId, id: rootId });
  }
}

/** Shows failures under the names that this campaign has for their tests. Needs the project's lock. */
export async function adoptNames(transaction: Database, { id, projectId }: ActiveCampaign): Promise<void> {
  const renamed = await values<string>(transaction)`
    update failures f set property_id = p.id from campaign_properties cp join properties p using (project_id, id)
    where cp.campaign_id = ${id} and (f.project_id, f.lineage) = (p.project_id, p.lineage) and f.property_id <> p.id
    returning root_id`;
  for (const rootId of new Set(renamed)) {
    await refreshExamples(transaction, { projectId, id: rootId });
  }
}

/** A bug may have been found under both names before they were known to be one test's. */
async function mergeDuplicates(
  transaction: Database,
  projectId: string,
  lineages: readonly string[],
): Promise<void> {
  type Row = Columns<'failures', 'rootId' | 'lineage'> & Columns<'failureExamples', 'treeId' | 'symptom'>;
  const examples = await all<Row>(transaction)`
    select root_id, lineage, tree_id, symptom
    from failures f join failure_examples e on (e.project_id, e.failure_id) = (f.project_id, f.id)
    where f.project_id = ${projectId} and f.lineage = any(${lineages}) order by f.first_seen_at`;
  const merged = new Set<string>();
  for (const [at, later] of examples.entries()) {
    const earlier = examples
      .slice(0, at)
      .filter(
        ({ rootId, lineage }) => lineage !== later.lineage && rootId !== later.rootId && !merged.has(rootId),
      )
      .find(({ treeId, symptom }) => treeId === later.treeId && survivesEdit(symptom, later.symptom));
    if (earlier !== undefined && !merged.has(later.rootId)) {
      merged.add(later.rootId);
      await mergeInto(transaction, { projectId }, earlier.rootId, [later.rootId]);
    }
  }
}

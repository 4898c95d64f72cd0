import { isFailing } from '@longcheck/judge/outcomes';
import type { ReplayedExample } from '@longcheck/judge/verdicts';
import type { Columns, Database, Rows } from '../database.ts';
import type { SliceRow } from '../slices/row.ts';
import { idsOf, json, run } from '../statement.ts';
import { noteExamplesChanged, refreshExamples } from './examples.ts';
import { isUncommittedWork } from './filing.ts';

/** A stored example, with what it did in a replay. */
export interface ReplayedRow
  extends
    ReplayedExample,
    Columns<'failureExamples', 'id' | 'symptom' | 'reproducible' | 'presumed' | 'commitKey'> {
  readonly printed: string;
  readonly structure: string | null;
  readonly result: Rows['sliceVerdicts']['result'] | undefined;
}

/** A replay settles whether an example reproduces if it fails, or if it passes on the commit where it was met. */
export async function endPresumptions(
  transaction: Database,
  slice: SliceRow,
  examples: readonly ReplayedRow[],
): Promise<void> {
  const settled = examples.filter(
    ({ presumed, outcome, commitKey }) =>
      presumed && (isFailing(outcome) || (outcome === 'passes' && commitKey === slice.commitKey)),
  );
  if (settled.length > 0) {
    await run(transaction)`
    update failure_examples set presumed = false where id = any(${idsOf(settled)})`;
    await noteExamplesChanged(transaction, slice.projectId);
  }
}

/** Brings a failure's examples up to date with a replay in which it failed. */
export async function noteFailing(
  transaction: Database,
  slice: SliceRow,
  target: { readonly failureId: string; readonly rootId: string; readonly propertyId: string },
  examples: readonly ReplayedRow[],
): Promise<void> {
  // Neither old commits nor somebody's edits say anything about the examples and the lines that matter now.
  const isLatest = slice.campaignId !== null && !(await isUncommittedWork(transaction, slice.commitKey));
  let changed = false;
  for (const { id, outcome, result, ...was } of examples.filter((example) => example.outcome !== 'untried')) {
    const fails = isFailing(outcome);
    const current = isLatest ? fails : was.current;
    const reproducible = fails ? outcome === 'fails' : was.reproducible;
    const symptom = isLatest && fails ? result?.symptom : undefined;
    // Its next pass is compared with the value that last failed.
    const value = fails && (isLatest || result?.value?.printed === was.printed) ? result?.value : undefined;
    changed ||=
      value !== undefined &&
      (value.printed !== was.printed || value.structure !== (was.structure ?? undefined));
    changed ||= current !== was.current || reproducible !== was.reproducible;
    changed ||= symptom !== undefined && symptom.message !== was.symptom.message;
    await run(transaction)`
      update failure_examples set current = ${current}, reproducible = ${reproducible},
        example = coalesce((example - 'structure') || ${json(value)}, example), symptom = coalesce(${json(symptom)}, symptom),
        commit_key = coalesce(${symptom === undefined ? null : slice.commitKey}, commit_key)
      where id = ${id}`;
  }
  if (changed) {
    await refreshExamples(transaction, { projectId: slice.projectId, id: target.rootId });
  }
  if (isLatest) {
    await run(transaction)`
      update failures set last_seen_at = clock_timestamp()
      where project_id = ${slice.projectId} and id = ${target.rootId}`;
  }
  // A probe can show a running campaign a failure that was found elsewhere.
  await run(transaction)`
    insert into campaign_failures (campaign_id, failure_id, property_id)
    select k.id, ${target.failureId}, cp.id from campaigns k
    join campaign_properties cp on (cp.campaign_id, cp.id) = (k.id, ${target.propertyId})
    where k.commit_key = ${slice.commitKey} and k.snapshot_id = ${slice.snapshotId} and k.ended_at is null
    on conflict do nothing`;
}

/** The examples that were met on the slice's commit do not fail there every time. */
export async function noteFlaky(
  transaction: Database,
  { projectId, commitKey }: SliceRow,
  { failureId, rootId }: { readonly failureId: string; readonly rootId: string },
): Promise<void> {
  await run(transaction)`
    update failure_examples set reproducible = false
    where (project_id, failure_id, commit_key) = (${projectId}, ${failureId}, ${commitKey})`;
  await refreshExamples(transaction, { projectId, id: rootId });
}

import { sql } from 'kysely';
import { findingOfReplay, type FindOwners, isFailing, outcomeOfReplay } from '@longcheck/judge/outcomes';
import { type CommitVerdict, verdictOfReplay, wasConfirmedByLuck } from '@longcheck/judge/verdicts';
import type { Outcome } from '@longcheck/protocol/api/failures';
import type { Symptom } from '@longcheck/protocol/finding';
import type { Columns, Database, Rows } from '../database.ts';
import type { SliceRow } from '../slices/row.ts';
import { all, first, json, run } from '../statement.ts';
import { endPresumptions, noteFailing, noteFlaky, type ReplayedRow } from './replayed-examples.ts';
import { recordSighting } from './sighting.ts';
import { addSignature, loadOwners } from './signatures.ts';
import { loadVerdicts, recordVerdicts, requestReview } from './verdicts.ts';

interface ReplayResult {
  readonly symptom: Symptom;
  readonly result: Rows['sliceVerdicts']['result'] | null;
}

interface ReplayTarget
  extends
    Columns<'sliceTargets', 'failureId' | 'propertyId' | 'awaited' | 'generation'>,
    Columns<'failures', 'rootId' | 'lineage'> {
  readonly rootState: Rows['failures']['state'];
  /** False where a vanished test's failure is tried in a property that may have taken its place. */
  readonly isOwnProperty: boolean;
  readonly examples: readonly (Omit<ReplayedRow, 'outcome' | 'result'> & ReplayResult)[];
  readonly waiting: readonly (ReplayResult & { readonly id: number })[];
}

/** What the slice was given. An example that came later is left for another. */
function loadTargets(transaction: Database, slice: SliceRow): Promise<ReplayTarget[]> {
  const given = sql`
    left join slice_verdicts v on (v.slice_id, v.property_id, v.tree_id) = (t.slice_id, t.property_id, e.tree_id)
    where (e.project_id, e.failure_id) = (f.project_id, f.id) and coalesce(e.tree_id = any(t.tree_ids), true)`;
  return all<ReplayTarget>(transaction)`
    select t.failure_id, t.property_id, t.generation, t.awaited, f.root_id, f.lineage, root.state as root_state,
      p.lineage = f.lineage as is_own_property, (
      select coalesce(json_agg(json_build_object('id', e.id, 'exampleId', e.tree_id, 'symptom', e.symptom,
        'current', e.current, 'reproducible', e.reproducible, 'presumed', e.presumed, 'commitKey', e.commit_key,
        'printed', e.example->'printed', 'structure', e.example->'structure', 'result', v.result) order by e.rank), '[]')
      from failure_examples e ${given}) as examples, (
      select coalesce(json_agg(json_build_object('id', e.id, 'symptom', e.finding - 'example', 'result', v.result)), '[]')
      from waiting_examples e ${given}) as waiting
    from slice_targets t
    join failures f on f.project_id = ${slice.projectId} and f.id = t.failure_id
    join failures root on (root.project_id, root.id) = (f.project_id, f.root_id)
    join properties p on (p.project_id, p.id) = (f.project_id, t.property_id)
    where t.slice_id = ${slice.id}`;
}

/** Turns what each example did in a replay into one verdict for each failure. Needs the project's lock. */
export async function recordReplay(
  transaction: Database,
  slice: SliceRow,
  completed: boolean,
): Promise<void> {
  const { projectId } = slice;
  const owners = new Map<string, FindOwners>();
  const verdicts = new Map<string, CommitVerdict>();
  const masked: { target: ReplayTarget; example: ReplayedRow }[] = [];
  const toReview: string[] = [];
  const targets = await loadTargets(transaction, slice);
  const failureIds = targets.map(({ failureId }) => failureId);
  const known = await loadVerdicts(transaction, projectId, slice.commitKey, failureIds);
  for (const target of targets) {
    const { lineage, failureId } = target;
    const findOwners = owners.get(lineage) ?? (await loadOwners(transaction, { projectId, lineage }));
    owners.set(lineage, findOwners);
    const isAbsent = completed && slice.loadError === null && !slice.met.includes(target.propertyId);
    const outcomeOf = ({ symptom, result }: ReplayResult): Outcome =>
      isAbsent
        ? 'absent'
        : outcomeOfReplay({ failureId: target.rootId, symptom }, result ?? undefined, findOwners);
    const examples = target.examples.map((example) => ({
      ...example,
      result: example.result ?? undefined,
      outcome: outcomeOf(example),
    }));
    toReview.push(...(target.awaited ? [failureId] : []));
    if (!target.isOwnProperty) {
      await noteResemblance(transaction, slice, target, examples);
      continue;
    }
    for (const example of target.waiting) {
      await run(transaction)`
        update waiting_examples set runs = runs || ${json({ [slice.commitKey]: outcomeOf(example) })} where id = ${example.id}`;
    }
    await endPresumptions(transaction, slice, examples);
    const verdict = verdictOfReplay(target, examples);
    verdicts.set(failureId, verdict);
    if (isFailing(verdict.outcome)) {
      await learnSignatures(transaction, projectId, target, examples);
      await noteFailing(transaction, slice, target, examples);
    } else if (wasConfirmedByLuck(known.get(failureId), verdict)) {
      await noteFlaky(transaction, slice, target);
      toReview.push(failureId);
    }
    masked.push(
      ...examples.filter(({ outcome }) => outcome === 'masked').map((example) => ({ target, example })),
    );
    // Fixed failures pile up, and one more pass changes nothing about them. For an open one, see `reviewPasses`.
    if (isFailing(verdict.outcome) || (target.rootState === 'open' && verdict.outcome !== 'passes')) {
      toReview.push(failureId);
    }
  }
  await recordVerdicts(transaction, projectId, slice.commitKey, [...verdicts.values()]);
  for (const { target, example } of slice.purpose === 'replay' ? masked : []) {
    await fileMasking(transaction, slice, target, example);
  }
  await requestReview(transaction, projectId, toReview);
}

async function noteResemblance(
  transaction: Database,
  slice: SliceRow,
  { lineage, propertyId }: ReplayTarget,
  examples: readonly ReplayedRow[],
): Promise<void> {
  if (examples.some(({ outcome }) => outcome === 'fails')) {
    await run(transaction)`
      update campaign_properties set resembles = resembles || ${lineage}::text
      where campaign_id = ${slice.campaignId} and id = ${propertyId}`;
  }
}

/** An edit has changed the signature, and later findings will come with the new one. */
async function learnSignatures(
  transaction: Database,
  projectId: string,
  { lineage, failureId }: ReplayTarget,
  examples: readonly ReplayedRow[],
): Promise<void> {
  for (const { outcome, symptom, result } of examples) {
    const signature = result?.symptom?.signature ?? symptom.signature;
    if (isFailing(outcome) && signature !== symptom.signature) {
      await addSignature(transaction, { projectId, lineage }, signature, failureId);
    }
  }
}

/** The search might not meet the bug that hides a stored failure. */
async function fileMasking(
  transaction: Database,
  slice: SliceRow,
  { propertyId, lineage }: ReplayTarget,
  { id, result }: ReplayedRow,
): Promise<void> {
  const stored = await first<Columns<'failureExamples', 'example'>>(transaction)`
    select example from failure_examples where id = ${id}`;
  if (stored !== undefined && result?.symptom !== undefined) {
    await recordSighting(transaction, {
      projectId: slice.projectId,
      property: { id: propertyId, lineage },
      finding: findingOfReplay(stored.example, result.symptom, result),
      stage: 'seen',
      commitKey: slice.commitKey,
      slice,
    });
  }
}

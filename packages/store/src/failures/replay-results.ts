import type { Outcome } from '@longcheck/protocol/api/failures';
import type { Example } from '@longcheck/protocol/example';
import type { Symptom } from '@longcheck/protocol/finding';
import { failureId } from '@longcheck/protocol/ids';
import type { SliceEvent } from '@longcheck/protocol/slice';
import type { Database } from '../database.ts';
import type { SliceRow } from '../slices/row.ts';
import { all, first, json, one, run } from '../statement.ts';
import { noteExamplesChanged, refreshExamples } from './examples.ts';
import { recordSighting } from './sighting.ts';
import { isFailing, recordVerdicts, requestReview, type StoredVerdict, worstOutcome } from './verdicts.ts';

type Result = Extract<SliceEvent, { type: 'verdict' }>;

interface Replayed {
  readonly id: string;
  readonly symptom: Symptom;
  readonly current: boolean;
  readonly reproducible: boolean;
  readonly presumed: boolean;
  readonly commitKey: number | null;
  readonly result: Result | null;
}

interface Target {
  readonly failureId: string;
  readonly rootId: string;
  readonly rootState: 'open' | 'fixed';
  readonly lineage: string;
  readonly propertyId: string;
  readonly generation: number;
  readonly examples: readonly Replayed[];
}

type Judged = Replayed & { readonly outcome: Outcome };

/** Turns what each example did in a replay into one verdict for each failure. Needs the project's lock. */
export async function recordReplay(
  transaction: Database,
  slice: SliceRow,
  completed: boolean,
): Promise<void> {
  const targets = await all<Target>(transaction)`
    select t.failure_id, t.property_id, t.generation, f.root_id, f.lineage, root.state as root_state, (
      select json_agg(json_build_object('id', e.id, 'symptom', e.symptom, 'current', e.current,
        'reproducible', e.reproducible, 'presumed', e.presumed, 'commitKey', e.commit_key, 'result', v.result)
        order by e.rank)
      from failure_examples e
      left join slice_verdicts v on (v.slice_id, v.property_id, v.tree_id) = (t.slice_id, t.property_id, e.tree_id)
      where (e.project_id, e.failure_id) = (f.project_id, f.id)) as examples
    from slice_targets t
    join failures f on f.project_id = ${slice.projectId} and f.id = t.failure_id
    join failures root on (root.project_id, root.id) = (f.project_id, f.root_id)
    where t.slice_id = ${slice.id}`;
  const verdicts: StoredVerdict[] = [];
  const toReview: string[] = [];
  for (const target of targets) {
    const isAbsent = completed && slice.loadError === null && !slice.met.includes(target.propertyId);
    const examples: Judged[] = [];
    for (const example of target.examples) {
      const outcome = isAbsent ? 'absent' : await judgeExample(transaction, slice, target, example);
      examples.push({ ...example, outcome });
    }
    await endPresumptions(transaction, slice, examples);
    const verdict = sumUp(target, examples);
    verdicts.push(verdict);
    if (isFailing(verdict.outcome)) {
      await noteFailing(transaction, slice, target, examples);
    }
    // Fixed failures pile up, and one more pass changes nothing about them. For an open one, see `reviewPasses`.
    const isNews = target.rootState === 'open' && verdict.outcome !== 'passes';
    if (isNews || slice.purpose === 'probe' || isFailing(verdict.outcome)) {
      toReview.push(target.failureId);
    }
  }
  await recordVerdicts(transaction, slice.projectId, slice.commitKey, verdicts);
  await requestReview(transaction, slice.projectId, toReview);
}

/** A replay settles whether an example reproduces if it fails, or if it passes on the commit where it was met. */
async function endPresumptions(
  transaction: Database,
  slice: SliceRow,
  examples: readonly Judged[],
): Promise<void> {
  const settled = examples.filter(
    ({ presumed, outcome, commitKey }) =>
      presumed && (isFailing(outcome) || (outcome === 'passes' && commitKey === slice.commitKey)),
  );
  if (settled.length > 0) {
    await run(
      transaction,
    )`update failure_examples set presumed = false where id = any(${settled.map(({ id }) => id)})`;
    await noteExamplesChanged(transaction, slice.projectId);
  }
}

/** Only the examples that last showed the failure can show that it is gone. */
function sumUp({ failureId, generation }: Target, examples: readonly Judged[]): StoredVerdict {
  const telling = examples.filter(({ current, outcome }) => current || isFailing(outcome));
  const outcome = worstOutcome(telling.map((example) => example.outcome));
  const result = telling.find((example) => example.outcome === outcome)?.result;
  const attempts = result?.attempts ?? 0;
  const failedAttempts = isFailing(outcome) ? (result?.failedAttempts ?? 0) : 0;
  return { failureId, outcome, attempts, failedAttempts, generation, replayed: true };
}

async function judgeExample(
  transaction: Database,
  slice: SliceRow,
  target: Target,
  { id, symptom: stored, result }: Replayed,
): Promise<Outcome> {
  if (result === null) {
    return 'untried';
  }
  const { symptom, verdict } = result;
  if (!isFailing(verdict) || symptom === undefined || symptom.signature === stored.signature) {
    return verdict;
  }
  const signatureId = failureId(target.lineage, symptom.signature);
  const owner = await first<{ rootId: string }>(transaction)`
    select f.root_id from failure_signatures s join failures f on (f.project_id, f.id) = (s.project_id, s.failure_id)
    where s.project_id = ${slice.projectId} and s.id = ${signatureId}`;
  if (owner !== undefined) {
    return owner.rootId === target.rootId ? verdict : 'masked';
  }
  if (isSameBug(stored, symptom)) {
    await run(transaction)`
      insert into failure_signatures (project_id, id, failure_id)
      values (${slice.projectId}, ${signatureId}, ${target.failureId})`;
    return verdict;
  }
  if (slice.purpose === 'replay') {
    // Filing another bug under this failure would hide it from `--fail-on new`.
    const { example } = await one<{ example: Example }>(transaction)`
      select example from failure_examples where id = ${id}`;
    const explanation = { notes: [], strategy: 'replay', runsToFind: 0, freeArguments: [], suspectLines: [] };
    await recordSighting(transaction, {
      projectId: slice.projectId,
      property: { id: target.propertyId, lineage: target.lineage },
      finding: { ...symptom, ...explanation, example, reproducible: verdict === 'fails' },
      shrunk: false,
      commitKey: slice.commitKey,
      slice,
    });
  }
  return 'masked';
}

/** An edit can change a signature: the same input with the same error, or from the same line, is the same bug. */
function isSameBug(before: Symptom, after: Symptom): boolean {
  const [from] = before.frames;
  const [to] = after.frames;
  const samePlace =
    from !== undefined &&
    from.path === to?.path &&
    from.functionName === to.functionName &&
    from.line === to.line;
  return before.kind === after.kind && (before.message === after.message || samePlace);
}

async function noteFailing(
  transaction: Database,
  slice: SliceRow,
  target: Target,
  examples: readonly Judged[],
): Promise<void> {
  // A probe tries old commits, which say nothing about the examples and the lines that matter now.
  const isLatest = slice.campaignId !== null;
  let changed = false;
  for (const { id, outcome, result, ...was } of examples.filter((example) => example.outcome !== 'untried')) {
    const fails = isFailing(outcome);
    const current = isLatest ? fails : was.current;
    const reproducible = fails ? outcome === 'fails' : was.reproducible;
    const symptom = isLatest && fails ? result?.symptom : undefined;
    changed ||= current !== was.current || reproducible !== was.reproducible;
    changed ||= symptom !== undefined && symptom.message !== was.symptom.message;
    await run(transaction)`
      update failure_examples set current = ${current}, reproducible = ${reproducible},
        symptom = coalesce(${json(symptom)}, symptom),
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

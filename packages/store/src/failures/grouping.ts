import type { SeenFailure } from '@longcheck/protocol/api/triage';
import { failureId } from '@longcheck/protocol/ids';
import type { Columns, Database } from '../database.ts';
import { withProjectLock } from '../projects/lock.ts';
import { found, Refusal } from '../refusal.ts';
import { all, run, value, values } from '../statement.ts';
import { refreshExamples } from './examples.ts';
import { addHistory } from './history.ts';
import { addSignature } from './signatures.ts';
import { requireAsSeen, type Triager } from './triage.ts';

/** The duplicates keep their own examples and verdicts, so that a split can give them back. */
export function mergeFailures(
  database: Database,
  { projectId, actor }: Triager,
  into: SeenFailure,
  duplicates: readonly SeenFailure[],
): Promise<void> {
  return withProjectLock(database, projectId, async (transaction) => {
    const ids = [...new Set(duplicates.map(({ id }) => id))];
    if (ids.includes(into.id)) {
      throw new Refusal('invalid', 'A failure cannot be merged into itself. Name another as the duplicate.');
    }
    for (const seen of [into, ...duplicates]) {
      await requireAsSeen(transaction, projectId, seen);
    }
    await mergeInto(transaction, { projectId, actor }, into.id, ids);
  });
}

/** Needs the project's lock. */
export async function mergeInto(
  transaction: Database,
  { projectId, actor }: { readonly projectId: string; readonly actor?: string },
  into: string,
  ids: readonly string[],
): Promise<void> {
  const members = await values<string>(transaction)`
      select id from failures where project_id = ${projectId} and root_id = any(${ids})`;
  // An open duplicate is no news, so it must not make a fixed failure look as if it had just regressed.
  await run(transaction)`
      update failures set state = 'open', fixed_in = null, told = case when told is not null then 'on-default' end
      where project_id = ${projectId} and id = ${into}
        and exists (select from failures where project_id = ${projectId} and id = any(${ids}) and state = 'open')`;
  await setRoot(transaction, projectId, into, [into, ...members]);
  for (const otherFailure of ids) {
    await addHistory(transaction, { projectId, id: into }, { kind: 'merged', actor, otherFailure });
  }
}

type OwnedExample = Columns<'failureExamples', 'id' | 'failureId'> & { lineage: string; signature: string };

/** Moves examples to a failure of their own, and returns its id. */
export function splitFailure(
  database: Database,
  { projectId, actor }: Triager,
  from: SeenFailure,
  exampleIds: readonly string[],
): Promise<string> {
  return withProjectLock(database, projectId, async (transaction) => {
    await requireAsSeen(transaction, projectId, from);
    const held = await all<OwnedExample>(transaction)`
      select e.id, e.failure_id, f.lineage, e.symptom->>'signature' as signature
      from failures f join failure_examples e on (e.project_id, e.failure_id) = (f.project_id, f.id)
      where f.project_id = ${projectId} and f.root_id = ${from.id}`;
    const moving = [...new Set(exampleIds)].map((id) =>
      found(
        held.find((example) => example.id === id),
        'example in that failure',
      ),
    );
    const staying = held.filter((example) => !moving.includes(example));
    if (!staying.some((example) => example.failureId === from.id)) {
      throw new Refusal(
        'invalid',
        'A failure must keep one of its own examples. Split off the others instead.',
      );
    }
    const parts: string[] = [];
    for (const member of new Set(moving.map((example) => example.failureId))) {
      const own = (examples: readonly OwnedExample[]): OwnedExample[] =>
        examples.filter((example) => example.failureId === member);
      const isWhole = own(staying).length === 0;
      parts.push(
        isWhole ? member : await carveOut(transaction, projectId, member, own(moving), own(staying)),
      );
    }
    const id = found(parts[0], 'example');
    await setRoot(transaction, projectId, id, parts);
    await setRoot(transaction, projectId, from.id, [from.id]);
    await addHistory(transaction, { projectId, id: from.id }, { kind: 'split', actor, otherFailure: id });
    await addHistory(transaction, { projectId, id }, { kind: 'split', actor, otherFailure: from.id });
    return id;
  });
}

/** The new failure starts from the commits on which its examples were met, and is bisected afresh. */
async function carveOut(
  transaction: Database,
  projectId: string,
  member: string,
  moving: readonly OwnedExample[],
  staying: readonly OwnedExample[],
): Promise<string> {
  const id = await value<string>(transaction)`
    insert into failures (project_id, id, root_id, lineage, property_id, kind, told, authors, set_apart)
    select project_id, fresh, fresh, lineage, property_id, kind, 'on-default', authors, true from failures, new_id() as fresh
    where project_id = ${projectId} and id = ${member} returning id`;
  await run(transaction)`
    with moved as (
      update failure_examples set failure_id = ${id}, current = true
      where project_id = ${projectId} and id = any(${moving.map((example) => example.id)}) returning commit_key)
    insert into verdicts (project_id, failure_id, commit_key, root_id, outcome, attempts, failed_attempts, generation, replayed)
    select distinct ${projectId}, ${id}, commit_key, ${id}, 'flaky', 0, 0, 0, false from moved where commit_key is not null`;
  await run(transaction)`
    update failure_examples set current = true where project_id = ${projectId} and failure_id = ${member}
      and not exists (select from failure_examples where project_id = ${projectId} and failure_id = ${member} and current)`;
  for (const { lineage, signature } of moving) {
    await addSignature(transaction, { projectId, lineage }, signature, id);
  }
  const taken = moving
    .filter(({ signature }) => !staying.some((example) => example.signature === signature))
    .map(({ lineage, signature }) => failureId(lineage, signature));
  await run(transaction)`
    delete from failure_signatures where project_id = ${projectId} and failure_id = ${member} and id = any(${taken})`;
  return id;
}

async function setRoot(
  transaction: Database,
  projectId: string,
  root: string,
  members: string[],
): Promise<void> {
  await run(transaction)`
    update failures set root_id = ${root}, version = version + 1, needs_review = id = ${root}, group_id = null
    where project_id = ${projectId} and id = any(${members})`;
  await run(transaction)`
    update verdicts set root_id = ${root}
    where project_id = ${projectId} and failure_id = any(${members}) and root_id <> ${root}`;
  await refreshExamples(transaction, { projectId, id: root });
}

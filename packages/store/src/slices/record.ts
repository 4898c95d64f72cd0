import { sql } from 'kysely';
import type { PropertyInfo } from '@longcheck/protocol/property';
import type { SliceEvent } from '@longcheck/protocol/slice';
import { addProblem } from '../campaigns/problems.ts';
import { recordLineExamples, recordSources } from '../coverage/record.ts';
import type { Columns, Database } from '../database.ts';
import { MAX_OPEN_FAILURES_OF_PROPERTY } from '../failures/filing.ts';
import { recordSighting } from '../failures/sighting.ts';
import { partLock, withProjectLock, withSharedProjectLock } from '../projects/lock.ts';
import { addToCorpus } from '../properties/corpus.ts';
import { registerProperty } from '../properties/register.ts';
import { first, json, run, value } from '../statement.ts';
import type { ClaimedSlice } from './claim.ts';
import { held, type Lease } from './lease.ts';
import { recordReport } from './report.ts';
import { findSlice, type SliceRow } from './row.ts';

/** The scheduler reads all of a campaign's properties for each slice that it plans. */
export const MAX_CAMPAIGN_PROPERTIES = 20_000;

type EventOf<Type extends SliceEvent['type']> = Extract<SliceEvent, { type: Type }>;
type LockedEvent = Exclude<SliceEvent, { type: 'progress' }>;

/**
 * Stores what a slice reports. Recording an event twice changes nothing. A suite is untrusted, so the project,
 * the campaign and the commit all come from the slice, and a property must be one that it was given.
 */
export async function recordSliceEvents(
  database: Database,
  lease: ClaimedSlice,
  events: readonly SliceEvent[],
): Promise<void> {
  // Progress comes often and needs no lock.
  const progress = new Map(
    events.filter((event) => event.type === 'progress').map((event) => [event.propertyId, event]),
  );
  for (const event of progress.values()) {
    await recordProgress(database, lease, event);
  }
  // A search was given its properties, so it has no news of them.
  const others = events
    .filter((event) => event.type !== 'progress')
    .filter((event) => event.type !== 'property' || lease.job.mode !== 'search');
  for (const { subject, batch } of groupBySubject(others)) {
    const withLock = subject === undefined ? withProjectLock : withSharedProjectLock;
    await withLock(database, lease.projectId, (transaction) => recordBatch(transaction, lease, batch));
  }
}

/** What alone a routine event writes about. Undefined for one that needs the project to itself. */
function subjectOf(event: LockedEvent): string | undefined {
  if (event.type === 'corpus' || event.type === 'report') {
    return `property ${event.propertyId}`;
  }
  return event.type === 'sources' ? 'sources' : undefined;
}

/** Keeps the order. */
function groupBySubject(
  events: readonly LockedEvent[],
): { subject: string | undefined; batch: LockedEvent[] }[] {
  const groups: ReturnType<typeof groupBySubject> = [];
  for (const event of events) {
    const subject = subjectOf(event);
    const last = groups.at(-1);
    // After a report or a list of sources, a transaction holds locks that come late in the order.
    const isOpen = subject === undefined || last?.batch.at(-1)?.type === 'corpus';
    if (last !== undefined && last.subject === subject && isOpen) {
      last.batch.push(event);
    } else {
      groups.push({ subject, batch: [event] });
    }
  }
  return groups;
}

async function recordBatch(
  transaction: Database,
  lease: Lease,
  events: readonly LockedEvent[],
): Promise<void> {
  const slice = await findSlice(transaction, lease.projectId, lease.id);
  if (slice === undefined) {
    return;
  }
  const isHeld = slice.state === 'running' && slice.attempts === lease.attempt;
  for (const event of events) {
    // What a worker found is true even after it has lost its slice.
    if (isHeld || event.type === 'failure' || event.type === 'corpus') {
      await recordEvent(transaction, slice, event);
    }
  }
}

async function recordProgress(database: Database, lease: Lease, event: EventOf<'progress'>): Promise<void> {
  await run(database)`
    update slice_assignments a set progress_runs = ${event.progress.runs},
      progress_seconds = least(${event.progress.seconds}::float8, a.seconds)
    from slices where ${held(lease)} and a.slice_id = slices.id and a.property_id = ${event.propertyId}`;
}

function recordEvent(transaction: Database, slice: SliceRow, event: LockedEvent): Promise<unknown> {
  switch (event.type) {
    case 'property':
      return recordProperty(transaction, slice, event.property);
    case 'unsearchable':
      return addProblem(transaction, slice, {
        kind: 'unsearchable',
        name: event.name,
        message: event.reason,
      });
    case 'load-error':
      return recordLoadError(transaction, slice, event);
    case 'sources':
      return slice.isCommitSnapshot ? recordSources(transaction, slice.commitKey, event) : Promise.resolve();
    case 'verdict':
      return recordVerdict(transaction, slice, event);
    case 'variants':
    case 'corpus':
    case 'failure':
    case 'report':
      return recordSearchEvent(transaction, slice, event);
  }
}

async function recordProperty(transaction: Database, slice: SliceRow, property: PropertyInfo): Promise<void> {
  if (slice.purpose !== 'list') {
    await run(transaction)`
      update slices set met = met || ${property.id}::text where id = ${slice.id} and ${property.id} <> all(met)
        and exists (select from slice_targets where slice_id = ${slice.id} and property_id = ${property.id})`;
    return;
  }
  const count = await value<number>(transaction)`
    select count(*) from campaign_properties where campaign_id = ${slice.campaignId}`;
  if (count >= MAX_CAMPAIGN_PROPERTIES) {
    const message = `A campaign searches at most ${MAX_CAMPAIGN_PROPERTIES} properties. Upload fewer test files.`;
    await addProblem(transaction, slice, { kind: 'set-aside', message });
    return;
  }
  await registerProperty(transaction, slice.projectId, { ...property, file: slice.file }, { listed: true });
  await run(transaction)`
    insert into campaign_properties (campaign_id, project_id, id, is_new)
    select ${slice.campaignId}, ${slice.projectId}, ${property.id}, not exists (
      select from campaign_properties where project_id = ${slice.projectId} and id = ${property.id} and runs > 0)
    on conflict do nothing`;
}

async function recordLoadError(
  transaction: Database,
  slice: SliceRow,
  event: EventOf<'load-error'>,
): Promise<void> {
  await run(transaction)`update slices set load_error = ${event.message} where id = ${slice.id}`;
  await addProblem(transaction, slice, { kind: 'load-error', message: event.message, output: event.output });
}

async function recordVerdict(
  transaction: Database,
  slice: SliceRow,
  event: EventOf<'verdict'>,
): Promise<void> {
  const attempts = Math.min(event.attempts, 1000);
  const result = { ...event, attempts, failedAttempts: Math.min(event.failedAttempts, attempts) };
  await run(transaction)`
    insert into slice_verdicts (slice_id, property_id, tree_id, result)
    select ${slice.id}, ${event.propertyId}, ${event.exampleId}, ${json(result)} where exists (
      select from slice_targets
      where slice_id = ${slice.id} and property_id = ${event.propertyId} and ${event.exampleId} = any(tree_ids))
    on conflict (slice_id, property_id, tree_id) do update set result = excluded.result`;
  await run(transaction)`
    update slices set met = met || ${event.propertyId}::text where id = ${slice.id} and ${event.propertyId} <> all(met)
      and exists (select from slice_verdicts where slice_id = ${slice.id} and property_id = ${event.propertyId})`;
}

async function recordSearchEvent(
  transaction: Database,
  slice: SliceRow,
  event: EventOf<'corpus' | 'failure' | 'variants' | 'report'>,
): Promise<void> {
  const { projectId, commitKey, branch } = slice;
  const property = await first<Columns<'properties', 'id' | 'lineage' | 'name'>>(transaction)`
    select id, lineage, name, ${partLock('lineage', sql`project_id || lineage`)}
    from campaign_properties join properties using (project_id, id)
    where campaign_id = ${slice.campaignId} and id = ${event.propertyId} and file = ${slice.file}`;
  if (property === undefined || slice.purpose !== 'search') {
    return;
  }
  if (event.type === 'failure') {
    const { finding, stage } = event;
    const failure = await recordSighting(transaction, {
      projectId,
      property,
      finding,
      stage,
      commitKey,
      slice,
    });
    if (failure === undefined) {
      const message = `This property has ${MAX_OPEN_FAILURES_OF_PROPERTY} open failures, so more are not stored. Fix or merge some.`;
      await addProblem(transaction, slice, { kind: 'set-aside', name: property.name, message });
    }
    if (stage === 'final' && slice.isCommitSnapshot) {
      // No example of the corpus reaches the lines that only failing runs do.
      const { example, suspectLines } = finding;
      await recordLineExamples(transaction, commitKey, property.id, [{ example, newLines: suspectLines }]);
    }
  } else if (event.type === 'variants') {
    for (const finding of event.findings) {
      await recordSighting(transaction, { projectId, property, finding, stage: 'variant', commitKey, slice });
    }
  } else if (event.type === 'report') {
    await recordReport(transaction, slice, property, event.report);
  } else {
    const examples = event.entries.map(({ example }) => example);
    await addToCorpus(transaction, { projectId, lineage: property.lineage, branch }, examples);
    if (slice.isCommitSnapshot) {
      await recordLineExamples(transaction, commitKey, property.id, event.entries);
    }
  }
}

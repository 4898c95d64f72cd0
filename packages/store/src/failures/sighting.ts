import { mustWait } from '@longcheck/judge/admission';
import { findCandidates } from '@longcheck/judge/filing';
import { describeSurroundings } from '@longcheck/judge/surroundings';
import type { FindingsRequest } from '@longcheck/protocol/api/examples';
import type { FailureStatus } from '@longcheck/protocol/api/failures';
import { failureLink } from '@longcheck/protocol/links';
import { registerCheckout } from '../commits/register.ts';
import type { Database } from '../database.ts';
import { type ProjectView, withProjectLock } from '../projects/lock.ts';
import { ensureProjectState } from '../projects/settings.ts';
import { registerProperty } from '../properties/register.ts';
import { Refusal } from '../refusal.ts';
import { one } from '../statement.ts';
import { createFailure, fileUnder, MAX_OPEN_FAILURES_OF_PROPERTY, type Sighting } from './filing.ts';
import { loadAlike, type StoredFailure } from './signatures.ts';
import { FAILING } from './verdicts.ts';
import { addWaiting, dropUnshrunk } from './waiting.ts';

/**
 * Stores a finding, and returns the failure that it belongs to or most likely does. Undefined where it would be a
 * new one, and cannot be. Needs the project's lock.
 */
export async function recordSighting(
  transaction: Database,
  sighting: Sighting,
): Promise<StoredFailure | undefined> {
  const { projectId, property, finding, stage, commitKey } = sighting;
  if (stage === 'final') {
    await dropUnshrunk(transaction, sighting);
  }
  const [likeliest] = findCandidates(
    finding,
    await loadAlike(transaction, { projectId, ...property }, finding),
  );
  if (likeliest === undefined) {
    const failure =
      stage === 'variant' ? undefined : await createFailure(transaction, sighting, { isSetApart: false });
    await (failure && fileUnder(transaction, sighting, failure));
    return failure;
  }
  const situation = await one<{ failsHere: boolean; hasOtherCommits: boolean }>(transaction)`
    select exists (
      select from verdicts
      where (project_id, failure_id, commit_key) = (${projectId}, ${likeliest.id}, ${commitKey}) and ${FAILING}
    ) as fails_here, exists (
      select from commits where project_id = ${projectId} and snapshot_id is not null and key is distinct from ${commitKey}
    ) as has_other_commits`;
  if (mustWait(sighting, likeliest, situation)) {
    await addWaiting(transaction, sighting, likeliest.id);
  } else if (stage !== 'variant') {
    await fileUnder(transaction, sighting, likeliest);
  }
  return likeliest;
}

/** Stores what an ordinary test run met. */
export async function reportFindings(
  database: Database,
  { projectId, publicUrl }: ProjectView,
  request: FindingsRequest,
): Promise<{ id: string; url: string; status: FailureStatus }[]> {
  // The first release's client sends these, one at a time.
  const surroundings = request.findings.map(({ finding }) => describeSurroundings(finding));
  if (surroundings.every((reason) => reason !== undefined)) {
    throw new Refusal(
      'invalid',
      `This is a problem of the test's surroundings, and no failure. ${surroundings[0]}`,
    );
  }
  return withProjectLock(database, projectId, async (transaction) => {
    await ensureProjectState(transaction, projectId);
    const commitKey = request.commit ? await registerCheckout(transaction, projectId, request.commit) : null;
    const stored = [];
    for (const { property: info, finding } of request.findings) {
      const property = await registerProperty(transaction, projectId, info, { listed: false });
      const failure = await recordSighting(transaction, {
        projectId,
        property,
        finding,
        stage: 'final',
        commitKey,
      });
      if (failure === undefined) {
        const limit = MAX_OPEN_FAILURES_OF_PROPERTY;
        throw new Refusal(
          'limit',
          `A property in ${info.file} has ${limit} open failures. Fix or merge some first.`,
        );
      }
      const { rootId: id, status } = failure;
      stored.push({ id, status, url: publicUrl + failureLink(projectId, id) });
    }
    return stored;
  });
}

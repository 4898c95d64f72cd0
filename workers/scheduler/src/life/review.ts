import type { WebhookEvent } from '@longcheck/protocol/api/webhooks';
import type { Database } from '@longcheck/store/database';
import {
  type Judgement,
  listProjectsToReview,
  type Review,
  saveJudgement,
  takeReviews,
} from '@longcheck/store/failures/review';
import { withProjectLock } from '@longcheck/store/projects/lock';
import { requestProbes } from '@longcheck/store/slices/probes';
import { announce } from '@longcheck/store/webhooks/deliveries';
import { type Context, forEachProject } from '../context.ts';
import { judge } from './judge.ts';

/** For one project in one round, so that its lock is soon free and other projects get their turn. */
const REVIEWS_AT_ONCE = 50;

/** Judges the failures that have new verdicts. */
export async function reviewFailures(context: Context): Promise<void> {
  const projects = (await listProjectsToReview(context.database)).map((projectId) => ({ projectId }));
  await forEachProject(context, projects, ({ projectId }) =>
    withProjectLock(context.database, projectId, (transaction) =>
      reviewProject(context, transaction, projectId),
    ),
  );
}

async function reviewProject(context: Context, transaction: Database, projectId: string): Promise<void> {
  const history = await context.histories.get(transaction, projectId);
  const wanted = new Map<number, string[]>();
  for (const review of await takeReviews(transaction, projectId, REVIEWS_AT_ONCE)) {
    const { judgement, probes } = judge(review, history);
    for (const { key } of probes) {
      wanted.set(key, [...(wanted.get(key) ?? []), review.id]);
    }
    if (judgement !== undefined) {
      await saveJudgement(transaction, projectId, review, judgement);
      for (const event of eventsOf(review, judgement)) {
        await announce(transaction, { projectId, publicUrl: context.publicUrl }, event, review.id);
      }
    }
  }
  for (const [commitKey, failureIds] of wanted) {
    await requestProbes(transaction, projectId, commitKey, failureIds);
  }
}

/** Nobody wants to hear of a muted failure, until it is fixed. */
function eventsOf(review: Review, { state }: Judgement): WebhookEvent[] {
  const events: WebhookEvent[] = review.announced || review.muted ? [] : ['failure.new'];
  if (state === 'fixed' && review.state === 'open') {
    events.push('failure.fixed');
  } else if (state === 'open' && review.state === 'fixed' && !review.muted) {
    events.push('failure.regressed');
  }
  return events;
}

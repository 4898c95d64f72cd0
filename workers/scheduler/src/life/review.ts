import { admit } from '@longcheck/judge/admission';
import { type News, newsOf } from '@longcheck/judge/announcements';
import { assignBlame, chooseBase } from '@longcheck/judge/blame';
import type { CommitNode, CommitHistory } from '@longcheck/judge/history';
import { judge, type Judgement } from '@longcheck/judge/review';
import { byCommit, listTrials } from '@longcheck/judge/trials';
import { listCampaignsToBlame, saveBlame } from '@longcheck/store/campaigns/blame';
import type { Database } from '@longcheck/store/database';
import {
  listProjectsToReview,
  loadReview,
  saveJudgement,
  type StoredReview,
  takeDueFailures,
} from '@longcheck/store/failures/review';
import { listWaiting, loadCandidates, settleWaiting } from '@longcheck/store/failures/waiting';
import { withProjectLock } from '@longcheck/store/projects/lock';
import { requestProbes } from '@longcheck/store/slices/probes';
import { type SchedulerContext, forEachProject } from '../context.ts';
import { announceProperty } from './announce.ts';

/** For one project in one round, so that its lock is soon free and other projects get their turn. */
const REVIEWS_AT_ONCE = 50;

/** One project's turn, under its lock. */
interface Round {
  readonly transaction: Database;
  readonly projectId: string;
  readonly history: CommitHistory;
  /** Has these failures replayed on these commits. */
  readonly probe: (commits: readonly CommitNode[], rootIds: readonly string[]) => void;
}

/** Puts the failures that have new evidence before the judge, and does what it says. */
export async function reviewFailures(context: SchedulerContext): Promise<void> {
  const projects = (await listProjectsToReview(context.database)).map((projectId) => ({ projectId }));
  await forEachProject(context, projects, ({ projectId }) =>
    withProjectLock(context.database, projectId, (transaction) =>
      reviewProject(context, transaction, projectId),
    ),
  );
}

async function reviewProject(
  context: SchedulerContext,
  transaction: Database,
  projectId: string,
): Promise<void> {
  const history = await context.histories.get(transaction, projectId);
  const wanted = new Map<number, string[]>();
  const probe: Round['probe'] = (commits, rootIds) =>
    commits.forEach(({ key }) => wanted.set(key, [...(wanted.get(key) ?? []), ...rootIds]));
  const round = { transaction, projectId, history, probe };
  const newsByLineage = new Map<string, Map<string, News | undefined>>();
  for (const id of await takeDueFailures(transaction, projectId, REVIEWS_AT_ONCE)) {
    const isComplete = await admitWaiting(round, id);
    const review = await loadReview(transaction, { projectId, id });
    const decision = isComplete ? judge(review, history) : { judgement: undefined, probes: [] };
    probe(decision.probes, [id]);
    if (decision.judgement !== undefined) {
      await saveJudgement(transaction, projectId, review, decision.judgement);
      await blameCampaigns(round, review, decision.judgement);
    }
    const news = newsByLineage.get(review.lineage) ?? new Map<string, News | undefined>();
    newsByLineage.set(review.lineage, news.set(id, newsOf(decision)));
  }
  for (const [lineage, news] of newsByLineage) {
    await announceProperty(transaction, { projectId, publicUrl: context.publicUrl }, lineage, news);
  }
  for (const [commitKey, failureIds] of wanted) {
    await requestProbes(transaction, projectId, commitKey, failureIds);
  }
}

/** False while an example that may be this failure's, and would keep it open, still waits. */
async function admitWaiting(
  { transaction, projectId, history, probe }: Round,
  rootId: string,
): Promise<boolean> {
  let isComplete = true;
  for (const waiting of await listWaiting(transaction, projectId, rootId)) {
    const commit = history.byKey(waiting.commitKey ?? 0);
    const base = commit && chooseBase(commit, waiting.namedBase, history);
    const candidates = await loadCandidates(transaction, waiting);
    const admission = admit(
      { ...waiting, commit, base },
      candidates.map((candidate) => ({ ...candidate, trials: byCommit(listTrials(candidate, history)) })),
      history,
    );
    if (admission.type === 'probe') {
      probe(admission.commits, [rootId, ...candidates.map((candidate) => candidate.rootId)]);
      isComplete &&= waiting.kind === 'variant';
    } else {
      await settleWaiting(transaction, waiting, admission, candidates);
    }
  }
  return isComplete;
}

async function blameCampaigns(round: Round, review: StoredReview, { episodes }: Judgement): Promise<void> {
  const { transaction, projectId, history } = round;
  const root = { projectId, id: review.id };
  const accused = await listCampaignsToBlame(transaction, root);
  if (accused.length === 0) {
    return;
  }
  const evidence = { episodes, exampleIds: review.exampleIds, trials: byCommit(listTrials(review, history)) };
  for (const { campaignId, commitKey, baseKey } of accused) {
    const commit = history.byKey(commitKey);
    if (commit !== undefined) {
      const ruling = assignBlame({ ...evidence, commit, base: history.byKey(baseKey ?? 0) }, history);
      round.probe('probe' in ruling ? [ruling.probe] : [], [review.id]);
      await saveBlame(transaction, campaignId, root, 'probe' in ruling ? undefined : ruling);
    }
  }
}

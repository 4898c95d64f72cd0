import type { WebhookEvent } from '@longcheck/protocol/api/webhooks';
import type { Decision } from './review.ts';

/** From least to most pressing. */
const NEWS = ['fixed', 'on-branch', 'on-default'] as const;
export type News = (typeof NEWS)[number];

/** Undefined while there is nothing to tell: it is somebody's own, or its first bad commit is still being sought. */
export function newsOf({ judgement, probes }: Decision): News | undefined {
  if (judgement === undefined || judgement.authors !== null || probes.length > 0) {
    return undefined;
  }
  return judgement.state === 'fixed' ? 'fixed' : judgement.onDefaultBranch ? 'on-default' : 'on-branch';
}

export interface GroupMember {
  readonly id: string;
  readonly muted: boolean;
  readonly hasRegressed: boolean;
  /** What the team was last told of it, and what is true now. */
  readonly told: News | null;
  readonly news: News | null;
}

function rankOf(news: News | null): number {
  return news === null ? -1 : NEWS.indexOf(news);
}

/** What to tell of one cause: that it is there, that it has reached the default branch, and that it is gone. */
export function announceGroup(members: readonly GroupMember[]): { event: WebhookEvent; failureId: string }[] {
  const before = Math.max(...members.map(({ told }) => rankOf(told)));
  const now = Math.max(...members.map(({ news }) => rankOf(news)));
  const isFixed = NEWS[now] === 'fixed';
  // Nobody wants to hear of a muted failure, until it is fixed.
  const subject = members.find(({ news, muted }) => rankOf(news) === now && (isFixed || !muted));
  if (subject === undefined || now === before) {
    return [];
  }
  const events: WebhookEvent[] = [];
  if (now > before && !subject.muted) {
    events.push(subject.hasRegressed && before >= 0 ? 'failure.regressed' : 'failure.new');
  }
  if (isFixed) {
    events.push('failure.fixed');
  }
  return events.map((event) => ({ event, failureId: subject.id }));
}

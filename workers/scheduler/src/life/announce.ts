import { announceGroup, type News } from '@longcheck/judge/announcements';
import { groupFailures } from '@longcheck/judge/groups';
import type { Database } from '@longcheck/store/database';
import { listSiblings, saveGroups, saveTold, type Sibling } from '@longcheck/store/failures/groups';
import type { ProjectView } from '@longcheck/store/projects/lock';
import { announce } from '@longcheck/store/webhooks/deliveries';

/** Groups a property's failures by cause, and tells the news of each group once. `news` is by failure. */
export async function announceProperty(
  transaction: Database,
  view: ProjectView,
  lineage: string,
  news: ReadonlyMap<string, News | undefined>,
): Promise<void> {
  const { projectId } = view;
  const siblings = await listSiblings(transaction, projectId, lineage, [...news.keys()]);
  // A failure stays in its group until the team has heard that the group is fixed.
  const current = siblings.filter(({ isOpen, told }) => isOpen || (told !== 'fixed' && told !== null));
  const groups = await regroup(transaction, projectId, current);
  const members = siblings.map((sibling) => ({
    ...sibling,
    group: groups.get(sibling.id) ?? sibling.group,
    news: news.get(sibling.id) ?? sibling.told,
  }));
  for (const group of new Set(members.map((member) => member.group))) {
    for (const { event, failureId } of announceGroup(members.filter((member) => member.group === group))) {
      await announce(transaction, view, event, failureId);
    }
  }
  for (const [id, told] of news) {
    await (told && saveTold(transaction, projectId, id, told));
  }
  const open = current.filter(({ isOpen }) => isOpen);
  if (open.length < current.length) {
    await regroup(transaction, projectId, open);
  }
}

async function regroup(
  transaction: Database,
  projectId: string,
  failures: readonly Sibling[],
): Promise<Map<string, string>> {
  const groups = new Map(
    [false, true].flatMap((own) => [
      ...groupFailures(failures.filter(({ isUncommitted }) => isUncommitted === own)),
    ]),
  );
  await saveGroups(transaction, projectId, groups);
  return groups;
}

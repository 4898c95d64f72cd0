import { CommitHistory } from '@longcheck/judge/history';
import {
  getHistoryVersion,
  linkCommits,
  listUnlinkedProjects,
  loadGraph,
} from '@longcheck/store/commits/graph';
import type { Database } from '@longcheck/store/database';
import { withProjectLock } from '@longcheck/store/projects/lock';

/** Enough for the projects that are busy at one time; another costs only a reload. */
const MAX_CACHED = 32;

export class Histories {
  readonly #cache = new Map<string, { version: number; history: CommitHistory }>();

  /** Needs the project's lock, which keeps the version and the graph in step. */
  async get(transaction: Database, projectId: string): Promise<CommitHistory> {
    const version = await getHistoryVersion(transaction, projectId);
    const cached = this.#cache.get(projectId);
    const history =
      cached?.version === version
        ? cached.history
        : new CommitHistory(await loadGraph(transaction, projectId));
    this.#cache.delete(projectId);
    this.#cache.set(projectId, { version, history });
    for (const oldest of [...this.#cache.keys()].slice(0, -MAX_CACHED)) {
      this.#cache.delete(oldest);
    }
    return history;
  }
}

/** Gives each commit its previous one, which can change when uploads arrive out of order. */
export async function linkNewCommits(database: Database, histories: Histories): Promise<void> {
  for (const projectId of await listUnlinkedProjects(database)) {
    await withProjectLock(database, projectId, async (transaction) => {
      const history = await histories.get(transaction, projectId);
      const links = history.commits.flatMap((commit) => {
        const previous = history.previous(commit)?.id ?? null;
        return previous === commit.previousId ? [] : [{ key: commit.key, previous }];
      });
      await linkCommits(transaction, projectId, links);
    });
  }
}

import type { Ancestry } from '@longcheck/protocol/api/campaigns';

export interface CommitNode {
  /** Goes up in the order in which commits became known. */
  readonly key: number;
  readonly id: string;
  readonly sha: string;
  readonly dirty: boolean;
  readonly branches: readonly string[];
  readonly committedAt: Date;
  /** Null where only an ordinary test run has named it. */
  readonly uploadedAt: Date | null;
  /** Whether its snapshot is still kept. */
  readonly runnable: boolean;
  readonly snapshotId: string | null;
  readonly baseSha: string | null;
  readonly previousId: string | null;
  /** The people's checkouts that uploaded it. A CI job names none. */
  readonly checkouts: readonly string[];
}

export interface Graph {
  readonly defaultBranch: string | null;
  readonly commits: readonly CommitNode[];
  readonly ancestry: Ancestry;
}

interface Node {
  commit: CommitNode | undefined;
  /** Undefined where a shallow clone, or an upload with no ancestry, did not tell. */
  gitParents: Node[] | undefined;
  /** Git's parents, and one that is assumed where git's graph leads to no uploaded commit. */
  parents: Node[];
  /** Every node comes after its ancestors. */
  position: number;
}

export interface Since {
  /** The uploaded ancestors that lie after every boundary, oldest first. */
  readonly between: readonly CommitNode[];
  /** Nearest first. */
  readonly boundaries: readonly CommitNode[];
  /** Whether git's own graph shows that nothing lies between, uploaded or not. */
  readonly isAdjacent: boolean;
}

/** Somebody's edits. CI's temporary merge of a pull request also differs from its commit, and is that branch's. */
export function isUncommitted({
  dirty,
  baseSha,
  checkouts,
}: Pick<CommitNode, 'dirty' | 'baseSha' | 'checkouts'>): boolean {
  return dirty && (baseSha === null || checkouts.length > 0);
}

/** Work in progress: uncommitted, or named only by an ordinary test run. */
export function isLocal(commit: CommitNode): boolean {
  return commit.uploadedAt === null || isUncommitted(commit);
}

function isPublished(commit: CommitNode | undefined): commit is CommitNode {
  return commit !== undefined && commit.uploadedAt !== null && !commit.dirty;
}

function byTime(left: CommitNode, right: CommitNode): number {
  return left.committedAt.getTime() - right.committedAt.getTime() || left.key - right.key;
}

/** A commit that was uploaded from a detached head is on the branch with no name. */
export function branchesOf(commit: CommitNode): readonly string[] {
  return commit.branches.length === 0 ? [''] : commit.branches;
}

/** Which of a project's commits come after which, from ancestry that may be partial and may arrive in any order. */
export class CommitHistory {
  readonly defaultBranch: string;
  readonly commits: readonly CommitNode[];
  readonly #nodes = new Map<string, Node>();
  readonly #byKey: ReadonlyMap<number, CommitNode>;
  readonly #heads = new Map<string, CommitNode>();

  constructor({ defaultBranch, commits, ancestry }: Graph) {
    this.defaultBranch = defaultBranch ?? '';
    this.commits = commits;
    this.#byKey = new Map(commits.map((commit) => [commit.key, commit]));
    for (const { sha, parents } of ancestry) {
      this.#setParents(sha, parents);
    }
    for (const commit of commits) {
      this.#node(commit.id).commit = commit;
      if (commit.dirty) {
        this.#setParents(commit.id, commit.baseSha === null ? [commit.sha] : [commit.sha, commit.baseSha]);
      }
    }
    this.#bridgeGaps();
    this.#number();
    this.#findHeads();
  }

  byKey(key: number): CommitNode | undefined {
    return this.#byKey.get(key);
  }

  byId(id: string): CommitNode | undefined {
    return this.#nodes.get(id)?.commit;
  }

  /** Sorts ancestors first, and otherwise in the order of upload. */
  compare(left: CommitNode, right: CommitNode): number {
    return this.#node(left.id).position - this.#node(right.id).position;
  }

  /** Only such a commit can fix a failure. */
  isOnDefault(commit: CommitNode): boolean {
    return isPublished(commit) && branchesOf(commit).includes(this.defaultBranch);
  }

  head(branch: string): CommitNode | undefined {
    return this.#heads.get(branch);
  }

  descends(commit: CommitNode, from: CommitNode): boolean {
    const target = this.#node(from.id);
    const reached = walk(this.#node(commit.id).parents, (node) => node.position > target.position);
    return reached.has(target);
  }

  /** It descends from the other, or has taken its place on a branch, as after a force push. */
  isLater(commit: CommitNode, than: CommitNode): boolean {
    if (this.descends(commit, than)) {
      return true;
    }
    const sharesBranch = commit.branches.some((branch) => than.branches.includes(branch));
    const isNewer =
      commit.dirty || isLocal(than) || than.dirty ? commit.key > than.key : byTime(commit, than) > 0;
    return sharesBranch && isNewer && !isLocal(commit) && !this.descends(than, commit);
  }

  /** The nearest uploaded ancestor, first parents first. */
  previous(commit: CommitNode): CommitNode | undefined {
    return this.#nearest(this.#node(commit.id).parents, isPublished);
  }

  /** The nearest uploaded commit that is `id` or an ancestor of it, and that `accept` takes. */
  nearest(id: string, accept: (commit: CommitNode) => boolean): CommitNode | undefined {
    const node = this.#nodes.get(id);
    return node && this.#nearest([node], (commit) => isPublished(commit) && accept(commit));
  }

  /** Looks back from a commit to the uploaded ancestors that `isBoundary` takes. */
  since(commit: CommitNode, isBoundary: (commit: CommitNode) => boolean): Since {
    const stops = (node: Node): boolean => isPublished(node.commit) && isBoundary(node.commit);
    const reached = [...walk(this.#node(commit.id).parents, (node) => !stops(node))];
    const boundaries = reached.filter(stops);
    const oldest = reached.reduce((least, node) => Math.min(least, node.position), Infinity);
    const before = walk(boundaries, (node) => node.position > oldest);
    const gitParents = this.#node(commit.id).gitParents ?? [];
    const commitsOf = (nodes: Node[]): CommitNode[] => nodes.map((node) => node.commit).filter(isPublished);
    return {
      between: commitsOf(reached.filter((node) => !before.has(node))).toSorted((a, b) => this.compare(a, b)),
      isAdjacent: gitParents.length > 0 && gitParents.every((parent) => before.has(parent)),
      boundaries: commitsOf(boundaries).toSorted((a, b) => this.compare(b, a)),
    };
  }

  #node(id: string): Node {
    const node = this.#nodes.get(id) ?? {
      commit: undefined,
      gitParents: undefined,
      parents: [],
      position: -1,
    };
    this.#nodes.set(id, node);
    return node;
  }

  #setParents(id: string, parents: readonly string[]): void {
    const node = this.#node(id);
    node.gitParents = parents.map((parent) => this.#node(parent));
    node.parents = [...node.gitParents];
  }

  #nearest(
    start: readonly Node[],
    accept: (commit: CommitNode | undefined) => boolean,
  ): CommitNode | undefined {
    const seen = new Set<Node>();
    const pending = start.toReversed();
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (accept(node.commit)) {
        return node.commit;
      }
      if (!seen.has(node)) {
        seen.add(node);
        pending.push(...node.parents.toReversed());
      }
    }
    return undefined;
  }

  /**
   * A commit whose ancestry reaches no upload is taken to follow the one before it on its branch. Failing that,
   * and if its ancestry was cut short, it follows its base or the default branch.
   */
  #bridgeGaps(): void {
    const latest = new Map<string, CommitNode>();
    // Only a node with children can close a cycle, which spares most commits the walk that looks for one.
    const hasChildren = new Set([...this.#nodes.values()].flatMap(({ parents }) => parents));
    for (const commit of this.commits.filter(({ uploadedAt }) => uploadedAt !== null).toSorted(byTime)) {
      const node = this.#node(commit.id);
      if (this.previous(commit) === undefined) {
        const isCutShort = [...walk([node], () => true)].some(({ gitParents }) => gitParents === undefined);
        const base = commit.baseSha === null ? undefined : this.nearest(commit.baseSha, () => true);
        const onBranch = branchesOf(commit).map((branch) => latest.get(branch));
        const earlier = [...onBranch, ...(isCutShort ? [base, latest.get(this.defaultBranch)] : [])]
          .flatMap((candidate) => (candidate === undefined ? [] : [this.#node(candidate.id)]))
          .find(
            (candidate) =>
              candidate !== node && !(hasChildren.has(node) && walk([candidate], () => true).has(node)),
          );
        if (earlier !== undefined) {
          node.parents.push(earlier);
          hasChildren.add(earlier);
        }
      }
      for (const branch of commit.dirty ? [] : branchesOf(commit)) {
        latest.set(branch, commit);
      }
    }
  }

  /** Without recursion, as histories are deep; and it ends even if a client has sent a cycle. */
  #number(): void {
    const opened = new Set<Node>();
    let position = 0;
    const pending = this.commits.toReversed().map((commit) => this.#node(commit.id));
    for (let node = pending.at(-1); node !== undefined; node = pending.at(-1)) {
      if (opened.has(node)) {
        node.position = node.position === -1 ? position++ : node.position;
        pending.pop();
      } else {
        opened.add(node);
        pending.push(...node.parents.filter((parent) => !opened.has(parent)).toReversed());
      }
    }
  }

  #findHeads(): void {
    for (const commit of this.commits.filter((candidate) => !isLocal(candidate))) {
      for (const branch of branchesOf(commit)) {
        const head = this.#heads.get(branch);
        const counts = branch !== this.defaultBranch || this.isOnDefault(commit);
        if (counts && (head === undefined || !this.isLater(head, commit))) {
          this.#heads.set(branch, commit);
        }
      }
    }
  }
}

/** `start` and its ancestors, without looking past a node that `goesOn` refuses. */
function walk(start: readonly Node[], goesOn: (node: Node) => boolean): Set<Node> {
  const reached = new Set(start);
  for (const node of reached) {
    for (const parent of goesOn(node) ? node.parents : []) {
      reached.add(parent);
    }
  }
  return reached;
}

import {
  type Bug,
  type Commit,
  type Facts,
  hasBug,
  loads,
  MAIN,
  type Story,
  testIn,
  TESTS,
  type Upload,
} from './story.ts';

export interface StoryOptions {
  readonly steps: number;
  /** A real search cannot be told to overlook a bug. */
  readonly hasHiddenBugs: boolean;
  readonly hasFlakyBugs: boolean;
}

/** Each leaves the test's title or its predicate as it was. */
const RENAMES = ['title', 'file', 'function', 'file function', 'title file'];
/** Only a failing example, or the file, is left to follow the test by. */
const REWRITES = ['title function', 'title file function'];
const SHARE_NOT_UPLOADED = 0.1;
const SHARE_LATE = 0.2;
const MAX_PLACES_LATE = 3;

interface Branch {
  readonly fork: Commit;
  readonly commits: Commit[];
}

/** Mulberry32. */
function seeded(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

function changesBetween(before: Facts, after: Facts): Facts {
  return Object.fromEntries(Object.entries(after).filter(([key, value]) => (before[key] ?? false) !== value));
}

class Author {
  readonly bugs: Bug[] = [];
  readonly commits: Commit[] = [];
  readonly uploads: Upload[] = [];
  readonly #random: () => number;
  readonly #options: StoryOptions;
  readonly #branches = new Map<string, Branch>();
  readonly #renamed = new Set<number>();
  readonly #punctual = new Set<Commit | undefined>();
  #main: Commit;

  constructor(seed: number, options: StoryOptions) {
    this.#random = seeded(seed);
    this.#options = options;
    this.#main = this.#commit(MAIN, [], 'start', {}, { isUploaded: true });
  }

  step(): void {
    const [name, branch] = this.#pick([...this.#branches]) ?? [];
    const roll = this.#random();
    if (roll < 0.05) {
      this.#rewrite();
    } else if (roll < 0.4) {
      this.#edit(MAIN, this.#main);
    } else if (roll < 0.45) {
      this.uploads.push({ commit: this.#main, typo: this.#newBug('branch', false) });
    } else if (name === undefined || branch === undefined || roll < 0.55) {
      const fresh = `work${this.commits.length}`;
      this.#branches.set(fresh, { fork: this.#main, commits: [] });
      this.#edit(fresh, this.#main);
    } else if (roll < 0.78) {
      this.#edit(name, branch.commits.at(-1) ?? branch.fork);
    } else {
      this.#land(name, branch);
    }
  }

  /** Some uploads come late. The last is in order, and is of a default branch that loads. */
  finish(): void {
    for (let at = this.uploads.length - 2; at > 0; at--) {
      const isLate = this.#random() < SHARE_LATE && !this.#punctual.has(this.uploads[at]?.commit);
      const places = isLate ? 1 + Math.floor(this.#random() * MAX_PLACES_LATE) : 0;
      this.uploads.splice(at + places, 0, ...this.uploads.splice(at, 1));
    }
    const repairs = Object.fromEntries(TESTS.map((test) => [`broken ${test}`, false]));
    this.#commit(MAIN, [this.#main], 'tidy', repairs, { isUploaded: true });
  }

  #pick<Item>(items: readonly Item[]): Item | undefined {
    return items[Math.floor(this.#random() * items.length)];
  }

  #commit(
    branch: string,
    parents: Commit[],
    action: string,
    changes: Facts,
    { isUploaded = false } = {},
  ): Commit {
    const commit = {
      sha: `c${this.commits.length}`,
      parents,
      branch,
      action,
      facts: { ...parents[0]?.facts, ...changes },
    };
    this.commits.push(commit);
    this.#branches.get(branch)?.commits.push(commit);
    if (isUploaded || this.#random() >= SHARE_NOT_UPLOADED) {
      this.uploads.push({ commit, base: this.#branches.get(branch)?.fork });
    }
    if (branch === MAIN) {
      this.#main = commit;
    }
    return commit;
  }

  #newBug(kind: Bug['kind'], mayHide: boolean): Bug {
    const isHidden = mayHide && this.#options.hasHiddenBugs && this.#random() < 0.25;
    const bug = {
      input: 11 + 3 * this.bugs.length,
      test: this.#random() < 0.7 ? 0 : 1,
      assertion:
        kind === 'branch' ? Number(this.#random() < 0.25) : kind === 'table' ? 2 : 3 + this.bugs.length,
      kind,
      hiddenUntil: isHidden ? this.uploads.length + 1 + Math.floor(this.#random() * 4) : 0,
    };
    this.bugs.push(bug);
    return bug;
  }

  #edit(branch: string, parent: Commit): void {
    const [action, changes] = this.#chooseEdit(parent);
    this.#commit(branch, [parent], action, changes);
  }

  #chooseEdit(parent: Commit): [string, Facts] {
    const roll = this.#random();
    const test = this.#pick(TESTS) ?? 0;
    const present = this.#pick(this.bugs.filter((bug) => hasBug(parent, bug)));
    const fixed = this.#pick(
      this.bugs.filter((bug) => parent.facts[`bug ${bug.input}`] === false && !bug.hiddenUntil),
    );
    if (parent.facts[`broken ${test}`] && roll < 0.7) {
      return [`repair ${test}`, { [`broken ${test}`]: false }];
    }
    if (roll < 0.27 && present !== undefined) {
      return [`fix ${present.input}`, { [`bug ${present.input}`]: false }];
    }
    if (roll < 0.4 && fixed !== undefined) {
      return [`revert the fix of ${fixed.input}`, { [`bug ${fixed.input}`]: true }];
    }
    if (roll < 0.7) {
      const luck = this.#random();
      const kind = luck < 0.25 ? 'table' : luck < 0.35 && this.#options.hasFlakyBugs ? 'flaky' : 'branch';
      const { input } = this.#newBug(kind, kind === 'branch');
      return [`add ${input}`, { [`bug ${input}`]: true }];
    }
    if (roll < 0.8 && !this.#renamed.has(test) && testIn(parent, test)) {
      const parts = this.#pick(RENAMES) ?? '';
      this.#renamed.add(test);
      return [`rename ${parts} of ${test}`, { [`renamed ${test}`]: parts }];
    }
    if (roll < 0.88) {
      return [testIn(parent, 1) ? 'delete 1' : 'restore 1', { 'deleted 1': testIn(parent, 1) !== undefined }];
    }
    return roll < 0.95 ? [`break ${test}`, { [`broken ${test}`]: true }] : ['tidy', {}];
  }

  /** Made while the test fails, and uploaded in order with the commit before it, or nothing would tie the two names. */
  #rewrite(): void {
    const main = this.#main;
    const bug = this.#pick(
      this.bugs.filter((each) => hasBug(main, each) && each.kind !== 'flaky' && !each.hiddenUntil),
    );
    if (
      bug === undefined ||
      this.#renamed.has(bug.test) ||
      !testIn(main, bug.test) ||
      !loads(main, bug.test)
    ) {
      return;
    }
    const parts = this.#pick(REWRITES) ?? '';
    this.#renamed.add(bug.test);
    const before = this.#commit(MAIN, [main], 'tidy', {}, { isUploaded: true });
    const changes = { [`renamed ${bug.test}`]: parts };
    this.#punctual
      .add(before)
      .add(this.#commit(MAIN, [before], `rename ${parts} of ${bug.test}`, changes, { isUploaded: true }));
  }

  #land(name: string, { fork, commits }: Branch): void {
    this.#branches.delete(name);
    const head = commits.at(-1) ?? fork;
    const way = this.#pick(['merge', 'squash', 'rebase', 'merge', 'squash', 'rebase', 'abandon']);
    if (way === 'merge' || way === 'squash') {
      const parents = way === 'merge' ? [this.#main, head] : [this.#main];
      this.#commit(MAIN, parents, `${way} ${name}`, changesBetween(fork.facts, head.facts));
    }
    for (const { parents, facts, action } of way === 'rebase' ? commits : []) {
      this.#commit(
        MAIN,
        [this.#main],
        `rebase ${name}: ${action}`,
        changesBetween(parents[0]?.facts ?? {}, facts),
      );
    }
  }
}

export function inventStory(seed: number, options: StoryOptions): Story {
  const author = new Author(seed, options);
  for (let step = 0; step < options.steps; step++) {
    author.step();
  }
  author.finish();
  return { seed, bugs: author.bugs, commits: author.commits, uploads: author.uploads };
}

/** A small project's git history, in which it is known which commit has which bug. */

export const MAIN = 'main';

export interface Bug {
  /** The one input that fails. No two bugs share it, so it is also the bug's name. */
  readonly input: number;
  readonly test: number;
  /** Bugs with one assertion throw in the same place. */
  readonly assertion: number;
  /** `branch`: it has code of its own. `table`: only data tells it from its twins. `flaky`: it fails now and then. */
  readonly kind: 'branch' | 'table' | 'flaky';
  /** No search finds it before the upload with this number. */
  readonly hiddenUntil: number;
}

export interface Test {
  readonly file: string;
  readonly name: string;
  readonly functionName: string;
}

/** What a commit holds. A merge takes each fact from the side that changed it. */
export type Facts = Readonly<Record<string, boolean | string>>;

export interface Commit {
  readonly sha: string;
  readonly parents: readonly Commit[];
  readonly branch: string;
  readonly action: string;
  readonly facts: Facts;
}

export interface Upload {
  readonly commit: Commit;
  /** Where its branch forked, for a pull request. */
  readonly base?: Commit | undefined;
  /** A bug in somebody's uncommitted changes on top of the commit. */
  readonly typo?: Bug;
}

export interface Story {
  readonly seed: number;
  readonly bugs: readonly Bug[];
  /** Oldest first. */
  readonly commits: readonly Commit[];
  readonly uploads: readonly Upload[];
}

export const TESTS = [0, 1] as const;

/** Undefined where it is deleted. */
export function testIn({ facts }: Pick<Commit, 'facts'>, test: number): Test | undefined {
  const renamed = String(facts[`renamed ${test}`] ?? '');
  const pick = (part: string, before: string, after: string): string =>
    renamed.includes(part) ? after : before;
  return facts[`deleted ${test}`]
    ? undefined
    : {
        file: pick('file', `test/part${test}.test.js`, `test/moved${test}.test.js`),
        name: pick('title', `part ${test} holds`, `part ${test} is right`),
        functionName: pick('function', `check${test}`, `verify${test}`),
      };
}

export function loads({ facts }: Pick<Commit, 'facts'>, test: number): boolean {
  return !facts[`broken ${test}`];
}

export function hasBug({ facts }: Pick<Commit, 'facts'>, bug: Bug): boolean {
  return facts[`bug ${bug.input}`] === true;
}

export function bugsIn({ bugs }: Story, { commit, typo }: Upload, test: number): Bug[] {
  return bugs.filter((bug) => bug.test === test && (bug === typo || hasBug(commit, bug)));
}

/** Whether `ancestor` is the commit or comes before it. */
export function contains(commit: Commit, ancestor: Commit): boolean {
  const reached = new Set([commit]);
  for (const each of reached) {
    each.parents.forEach((parent) => reached.add(parent));
  }
  return reached.has(ancestor);
}

export function describeStory({ seed, bugs, commits, uploads }: Story): string {
  return [
    `Story ${seed}`,
    ...bugs.map((bug) => `  bug ${JSON.stringify(bug)}`),
    ...commits.map(
      ({ sha, parents, branch, action }) =>
        `  ${sha}<${parents.map((each) => each.sha).join()} ${branch}: ${action}`,
    ),
    `  uploads: ${uploads.map(({ commit, typo }) => commit.sha + (typo ? `+${typo.input}` : '')).join(' ')}`,
  ].join('\n');
}

/** What a story's verdicts must be, worked out from the facts of its commits and from nothing that Longcheck says. */
import {
  type Bug,
  type Commit,
  contains,
  hasBug,
  loads,
  MAIN,
  type Story,
  testIn,
  type Upload,
} from './story.ts';

/** A failure in the report of one upload. */
export interface Reported {
  readonly input: number;
  readonly blame: string;
  readonly blocks: boolean;
}

/** A failure in the team's list, once the story is over. */
export interface Listed {
  readonly input: number;
  readonly status: string;
  readonly episodes: readonly { readonly firstBadCommit: string; readonly fixedInCommit: string | null }[];
}

export interface Told {
  /** One for each upload. */
  readonly reports: readonly (readonly Reported[])[];
  readonly failures: readonly Listed[];
}

type State = 'bad' | 'good' | 'absent' | 'broken';

function stateOf(commit: Commit, bug: Bug): State {
  if (testIn(commit, bug.test) === undefined) {
    return 'absent';
  }
  return loads(commit, bug.test) ? (hasBug(commit, bug) ? 'bad' : 'good') : 'broken';
}

function fails({ commit, typo }: Upload, bug: Bug): boolean {
  return stateOf(commit, bug) === 'bad' || (typo === bug && stateOf(commit, bug) === 'good');
}

function uploadedBy(story: Story, count: number): Commit[] {
  const uploads = story.uploads.slice(0, count).filter(({ typo }) => typo === undefined);
  return story.commits.filter((commit) => uploads.some((upload) => upload.commit === commit));
}

function isFoundBy(story: Story, count: number, bug: Bug): boolean {
  return story.uploads.slice(0, count).some((upload, at) => at >= bug.hiddenUntil && fails(upload, bug));
}

/** The nearest commit of the default branch, from the upload's base back, that was there and could run the test. */
function referenceOf(story: Story, at: number, upload: Upload, bug: Bug): Commit | undefined {
  const uploaded = uploadedBy(story, at);
  let commit = upload.typo ? upload.commit : (upload.base ?? upload.commit.parents[0]);
  while (commit !== undefined && (!uploaded.includes(commit) || stateOf(commit, bug) === 'broken')) {
    commit = commit.parents[0];
  }
  return commit;
}

function checkGate(story: Story, at: number, upload: Upload, report: readonly Reported[]): string[] {
  const met = story.bugs.filter((bug) => fails(upload, bug) && isFoundBy(story, at + 1, bug));
  const isNew = (bug: Bug): boolean => {
    const reference = referenceOf(story, at, upload, bug);
    return reference === undefined || stateOf(reference, bug) !== 'bad';
  };
  const steady = met.filter(({ kind }) => kind !== 'flaky');
  const problems: string[] = [];
  for (const test of new Set(story.bugs.map((bug) => bug.test))) {
    const inputs = story.bugs.filter((bug) => bug.test === test).map(({ input }) => input);
    const blocks = report.some((each) => each.blocks && inputs.includes(each.input));
    if (blocks !== steady.some((bug) => bug.test === test && isNew(bug))) {
      problems.push(
        blocks
          ? `the gate blocks test ${test}, which has no new bug`
          : `the gate passes a new bug of test ${test}`,
      );
    }
  }
  for (const bug of steady.filter(({ kind }) => kind === 'branch')) {
    const blames = report.filter(({ input }) => input === bug.input).map(({ blame }) => blame);
    const right = isNew(bug) ? ['new', 'regression'] : ['old'];
    if (blames.length !== 1 || !right.includes(blames[0] ?? '')) {
      problems.push(`${bug.input} is reported as [${blames.join()}], and is ${right[0]}`);
    }
  }
  const invented = report.filter(({ input }) => !met.some((bug) => bug.input === input));
  problems.push(...invented.map(({ input }) => `${input} is reported, and does not fail`));
  return problems.map((problem) => `Upload ${at} (${upload.commit.sha}): ${problem}.`);
}

interface Episode {
  readonly first: Commit;
  readonly lastGood: Commit | undefined;
  fix?: Commit;
}

function episodesOnMain(uploaded: readonly Commit[], bug: Bug): Episode[] {
  const episodes: Episode[] = [];
  let lastGood: Commit | undefined;
  for (const commit of uploaded.filter(({ branch }) => branch === MAIN)) {
    const state = stateOf(commit, bug);
    const open = episodes.find(({ fix }) => fix === undefined);
    if (state === 'bad' && open === undefined) {
      episodes.push({ first: commit, lastGood });
    } else if (state === 'good') {
      lastGood = commit;
      Object.assign(open ?? {}, { fix: commit });
    }
  }
  return episodes;
}

/** The state of each branch that had the bug after `since`, and neither mended it nor was merged. */
function standingBranches(uploaded: readonly Commit[], bug: Bug, since: Commit | undefined): State[] {
  const main = uploaded.findLast(({ branch }) => branch === MAIN);
  const own = uploaded.filter(
    (commit) => commit.branch !== MAIN && (since === undefined || contains(commit, since)),
  );
  return [...new Set(own.map(({ branch }) => branch))].flatMap((branch) => {
    const commits = own.filter((commit) => commit.branch === branch && stateOf(commit, bug) !== 'broken');
    const last = commits.findLast((commit) => stateOf(commit, bug) !== 'absent');
    const isMerged =
      last !== undefined && main !== undefined && contains(main, last) && stateOf(main, bug) === 'good';
    return last !== undefined && stateOf(last, bug) === 'bad' && !isMerged
      ? [stateOf(commits.at(-1) ?? last, bug)]
      : [];
  });
}

/** Where the default branch has no test to say whether a bug that a branch mended is gone, nothing is claimed. */
function statusOf(uploaded: readonly Commit[], bug: Bug, episodes: readonly Episode[]): string | undefined {
  const main = uploaded.filter((commit) => commit.branch === MAIN && stateOf(commit, bug) !== 'broken');
  const lastWithTest = main.findLastIndex((commit) => stateOf(commit, bug) !== 'absent');
  const removal = main[lastWithTest + 1];
  const last = episodes.at(-1);
  if (last !== undefined && last.fix === undefined) {
    return removal === undefined || standingBranches(uploaded, bug, removal).includes('bad')
      ? 'open'
      : 'muted';
  }
  const standing = standingBranches(uploaded, bug, last?.fix);
  if (standing.includes('bad') && removal === undefined) {
    return 'open';
  }
  if (
    removal !== undefined &&
    (last === undefined ||
      uploaded.some(
        (commit) =>
          last.fix && commit !== last.fix && contains(commit, last.fix) && stateOf(commit, bug) === 'bad',
      ))
  ) {
    return undefined;
  }
  return standing.length > 0 ? 'muted' : 'fixed';
}

function checkEpisodes(
  uploaded: readonly Commit[],
  bug: Bug,
  truth: readonly Episode[],
  listed: Listed,
): string[] {
  const problems = truth.flatMap(({ first, lastGood, fix }, at) => {
    const told = listed.episodes[at];
    const named = uploaded.find(({ sha }) => sha === told?.firstBadCommit);
    // A commit of a branch that was truly merged is in the default branch's history too.
    // A bug that is first found after its test has come back is not looked for before the test was deleted.
    const isRestored =
      bug.hiddenUntil > 0 &&
      named !== undefined &&
      uploaded.some(
        (each) => stateOf(each, bug) === 'absent' && contains(each, first) && contains(named, each),
      );
    const isOrigin =
      named !== undefined &&
      stateOf(named, bug) === 'bad' &&
      contains(first, named) &&
      !(lastGood && contains(lastGood, named));
    return [
      ...(isOrigin || isRestored
        ? []
        : [`episode ${at} begins at ${told?.firstBadCommit}, and not by ${first.sha}`]),
      ...((told?.fixedInCommit ?? undefined) === fix?.sha
        ? []
        : [`episode ${at} ends at ${told?.fixedInCommit}, and not at ${fix?.sha}`]),
    ];
  });
  const isOnBranchOnly = truth.length === 0 || (truth.at(-1)?.fix !== undefined && listed.status !== 'fixed');
  const expected = truth.length + Number(isOnBranchOnly);
  return listed.episodes.length === expected
    ? problems
    : [...problems, `it has ${listed.episodes.length} episodes, and not ${expected}`];
}

/** A bug that was found late may have come and gone on a branch where nothing ever showed it. */
function checkFailure(story: Story, bug: Bug, failures: readonly Listed[]): string[] {
  const uploaded = uploadedBy(story, story.uploads.length);
  const searched = story.uploads.slice(bug.hiddenUntil).filter(({ typo }) => typo === undefined);
  const isShownOn = (branch: string): boolean =>
    searched.some(({ commit }) => commit.branch === branch && stateOf(commit, bug) === 'bad');
  const shown = uploaded.filter((commit) => stateOf(commit, bug) !== 'bad' || isShownOn(commit.branch));
  const problems = checkListed(story, uploaded, bug, failures);
  return problems.length === 0 || checkListed(story, shown, bug, failures).length === 0 ? [] : problems;
}

function checkListed(
  story: Story,
  uploaded: readonly Commit[],
  bug: Bug,
  failures: readonly Listed[],
): string[] {
  const own = failures.filter(({ input }) => input === bug.input);
  const [listed] = own;
  const isCommitted = uploaded.some((commit) => stateOf(commit, bug) === 'bad');
  if (!isCommitted || !isFoundBy(story, story.uploads.length, bug)) {
    return listed === undefined ? [] : ['it is listed, and no commit has shown it'];
  }
  const episodes = episodesOnMain(uploaded, bug);
  const status = statusOf(uploaded, bug, episodes);
  if (bug.kind !== 'branch') {
    // Twins that no commit tells apart are one failure, and a flaky one takes three passes to fix.
    const twins = story.bugs.filter(
      ({ test, assertion }) => test === bug.test && assertion === bug.assertion,
    );
    const isCovered = failures.some(
      (each) => each.status === 'open' && twins.some(({ input }) => input === each.input),
    );
    return status === 'open' && episodes.at(-1)?.fix === undefined && episodes.length > 0 && !isCovered
      ? ['no open failure has it']
      : [];
  }
  if (listed === undefined || own.length > 1) {
    return [`it has ${own.length} failures`];
  }
  return [
    ...(status === undefined || status === listed.status
      ? []
      : [`it is ${listed.status}, and not ${status}`]),
    ...checkEpisodes(uploaded, bug, episodes, listed),
  ];
}

/** Everything that was told and is not true. */
export function findUntruths(story: Story, { reports, failures }: Told): string[] {
  return [
    ...story.uploads.flatMap((upload, at) => checkGate(story, at, upload, reports[at] ?? [])),
    ...story.bugs.flatMap((bug) =>
      checkFailure(story, bug, failures).map((problem) => `Bug ${bug.input}: ${problem}.`),
    ),
  ];
}

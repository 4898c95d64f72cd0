import pMap from 'p-map';
import { nextStandings } from '@longcheck/judge/checkout';
import { findingOfReplay, isFailing, outcomeOfReplay } from '@longcheck/judge/outcomes';
import type { Outcome } from '@longcheck/protocol/api/failures';
import { groupBy } from '@longcheck/protocol/group-by';
import { exampleId } from '@longcheck/protocol/ids';
import type { PropertyInfo } from '@longcheck/protocol/property';
import type { SliceEvent } from '@longcheck/protocol/slice';
import { count } from '@longcheck/protocol/terminal-text';
import { hasCorpus } from '../local/corpus.ts';
import { readLocalFailures, storeFailure, type LocalFailure } from '../local/failures.ts';
import { fileFinding } from '../local/filing.ts';
import { withProgress } from '../terminal/output.ts';
import type { Listing } from './listing.ts';
import type { LocalSuite } from './suite.ts';
import { hasVanished, matchExamples, pairVanished, type ExampleToRun } from './vanished.ts';

/** A failure that shows half of the time passes for a steady one once in eight. */
const ATTEMPTS = 3;

type Replay = Extract<SliceEvent, { type: 'verdict' }>;

interface ExampleRun extends ExampleToRun {
  readonly outcome: Outcome;
  readonly replay?: Replay | undefined;
}

export interface Rechecked {
  readonly failure: LocalFailure;
  readonly outcome: Outcome;
}

/** What the examples that have been run so far did, by `keyOf`. */
type Replays = Map<string, Replay>;

function keyOf({ stored, property }: ExampleToRun): string {
  return `${property.id} ${exampleId(stored.finding.example)}`;
}

async function replayFile(
  suite: LocalSuite,
  replays: Replays,
  file: string,
  trials: readonly ExampleToRun[],
): Promise<void> {
  const examples = trials.map(({ property, stored }) => ({
    propertyId: property.id,
    example: stored.finding.example,
  }));
  const job = { mode: 'replay', file, settings: suite.settings, attempts: ATTEMPTS, examples } as const;
  for await (const event of suite.run(job)) {
    if (event.type === 'verdict') {
      replays.set(`${event.propertyId} ${event.exampleId}`, event);
    }
  }
}

/** Runs those that are not in `replays` yet. */
async function replayAll(
  suite: LocalSuite,
  replays: Replays,
  trials: readonly ExampleToRun[],
): Promise<ExampleRun[]> {
  const unrun = trials.filter((trial) => !replays.has(keyOf(trial)));
  const files = [...groupBy(unrun, ({ property }) => property.file)];
  await withProgress(
    () => `Replaying ${count(unrun.length, 'stored example')}`,
    () => pMap(files, ([file, own]) => replayFile(suite, replays, file, own), { concurrency: suite.jobs }),
  );
  return trials.map(({ stored, property }) => {
    const replay = replays.get(keyOf({ stored, property }));
    const findOwners = (signatures: readonly string[]): string[] =>
      trials
        .filter((other) => other.property === property && signatures.includes(other.stored.finding.signature))
        .map((other) => other.stored.id);
    const outcome = outcomeOfReplay({ failureId: stored.id, symptom: stored.finding }, replay, findOwners);
    return { stored, property, replay, outcome };
  });
}

/** The trials of the examples whose test is gone, in the properties that have taken the place of theirs. */
async function followVanished(
  suite: LocalSuite,
  replays: Replays,
  vanished: readonly LocalFailure[],
  appeared: readonly PropertyInfo[],
): Promise<ExampleToRun[]> {
  const trialsOf = (lineage: string, propertyId: string): ExampleToRun[] =>
    appeared
      .filter(({ id }) => id === propertyId)
      .flatMap((property) =>
        vanished.filter((stored) => stored.property.id === lineage).map((stored) => ({ stored, property })),
      );
  const { trials } = pairVanished(vanished, appeared);
  const tried = await replayAll(
    suite,
    replays,
    trials.flatMap(({ lineage, propertyId }) => trialsOf(lineage, propertyId)),
  );
  const resemblances = tried.filter(({ outcome }) => outcome === 'fails');
  const { followed } = pairVanished(vanished, appeared, resemblances);
  return [...followed].flatMap(([propertyId, lineage]) => trialsOf(lineage, propertyId));
}

/** Notes what the examples of one failure did. It moves to another property only by failing there in the same way. */
function settle(suite: LocalSuite, examples: readonly ExampleRun[]): Rechecked[] {
  const moved = examples.find(({ outcome }) => isFailing(outcome))?.property;
  const runs = examples.map((tried) => ({
    ...tried,
    standing: tried.stored,
    reproducible: tried.stored.finding.reproducible || tried.stored.untried,
    conditions: { code: suite.code, environment: tried.replay?.environment },
  }));
  return nextStandings(runs).map(({ stored, outcome, replay, standing }) => {
    const fails = isFailing(outcome);
    // One lucky replay does not confirm what was seen to be flaky.
    const reproducible = stored.finding.reproducible || (outcome === 'fails' && stored.untried);
    const example = { ...stored.finding.example, ...replay?.value };
    const shown = fails ? { ...replay?.symptom, example, environment: replay?.environment } : {};
    const failure = {
      ...stored,
      ...standing,
      property: moved ?? stored.property,
      untried: stored.untried && !fails,
      finding: { ...stored.finding, ...shown, reproducible },
    };
    storeFailure(suite.root, failure);
    return { failure, outcome };
  });
}

/** An example that now fails in another way is an example of another failure, which the search might not meet. */
function fileMasking(suite: LocalSuite, { stored, property, outcome, replay }: ExampleRun): Rechecked[] {
  if (outcome !== 'masked' || replay?.symptom === undefined) {
    return [];
  }
  const finding = findingOfReplay(stored.finding.example, replay.symptom, replay);
  const failure = fileFinding(readLocalFailures(suite.root), {
    property,
    finding,
    untried: false,
    code: suite.code,
  });
  storeFailure(suite.root, failure);
  return [{ failure, outcome: replay.verdict }];
}

/** Replays stored examples on the code as it is now, and notes in the store what became of them. */
export async function recheck(
  suite: LocalSuite,
  listing: Listing,
  failures: readonly LocalFailure[],
): Promise<Rechecked[]> {
  const { root } = suite;
  const matched = matchExamples(root, listing.properties, failures);
  const vanished = failures.filter(
    (failure) =>
      !matched.some(({ stored }) => stored === failure) && hasVanished(root, listing, failure.property),
  );
  const appeared = listing.properties.filter(
    ({ id }) =>
      vanished.length > 0 && !matched.some(({ property }) => property.id === id) && !hasCorpus(root, id),
  );
  const replays: Replays = new Map();
  const followed = await followVanished(suite, replays, vanished, appeared);
  const tried = await replayAll(suite, replays, [...matched, ...followed]);
  const absent = vanished
    .filter((failure) => !suite.signal.aborted && !followed.some(({ stored }) => stored === failure))
    .map((stored): ExampleRun => ({ stored, property: stored.property, outcome: 'absent' }));
  const byFailure = groupBy([...tried, ...absent], ({ stored, property }) => `${stored.id} ${property.id}`);
  return [
    ...[...byFailure.values()].flatMap((examples) => settle(suite, examples)),
    ...tried.flatMap((each) => fileMasking(suite, each)),
  ];
}

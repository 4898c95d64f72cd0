import { randomInt } from 'node:crypto';
import { isFailing } from '@longcheck/judge/outcomes';
import { sum } from '@longcheck/protocol/sum';
import { abridge, count, plain } from '@longcheck/protocol/terminal-text';
import type { SettingFlags } from '../config/settings.ts';
import { CommandError, messageOf, type ExitStatus } from '../errors.ts';
import { interruptibly } from '../interrupt.ts';
import { readLocalFailures, type LocalFailure } from '../local/failures.ts';
import { LOCAL_FOLDER, prepareLocalFolder } from '../local/files.ts';
import { storeLastSearch } from '../local/last-search.ts';
import { openProject, selectFiles } from '../project/project.ts';
import { publish, type OutputFlags } from '../report/publish.ts';
import { titleOf } from '../report/types.ts';
import { judgeSearch } from '../report/verdict.ts';
import { distinctProblems, listProperties, nothingListed, type Listing } from '../search/listing.ts';
import { LocalSearch } from '../search/local-search.ts';
import { recheck } from '../search/recheck.ts';
import { openSuite, type LocalSuite } from '../search/suite.ts';
import { Tally } from '../search/tally.ts';
import { inform, warn, withProgress } from '../terminal/output.ts';
import { describeProgress } from '../terminal/progress.ts';
import { formatSeconds } from '../terminal/text.ts';

const DEFAULT_SECONDS = 10;
const MAX_ANNOUNCED_CHARACTERS = 100;

export interface FuzzFlags extends SettingFlags, OutputFlags {
  readonly seed?: number;
  readonly grep?: string;
}

function announce({ property, finding }: LocalFailure): void {
  const message = abridge(finding.message.split('\n', 1)[0] ?? '', MAX_ANNOUNCED_CHARACTERS);
  inform(plain(`Found a failure in ${titleOf(property)}: ${message}`));
}

/** Gives each property the stored failures that still fail. */
async function replayStored(
  suite: LocalSuite,
  tallies: readonly Tally[],
  listing: Listing,
  stored: readonly LocalFailure[],
): Promise<void> {
  const byId = new Map(tallies.map((tally) => [tally.property.id, tally]));
  const warnings = new Set<string>();
  for (const { failure, outcome } of await recheck(suite, listing, stored)) {
    if (outcome === 'stale' && !failure.settled) {
      warnings.add(
        `An example of failure ${failure.id} is stale: "${titleOf(failure.property)}" no longer produces it.`,
      );
    } else if (outcome === 'untried' && !failure.settled && !suite.signal.aborted) {
      warnings.add(
        `An example of failure ${failure.id} could not be run. \`longcheck replay ${failure.id}\` shows why.`,
      );
    } else if (failure.doubt !== undefined) {
      warnings.add(`Failure ${failure.id} stays open. Its example passes, but ${failure.doubt}`);
    } else if (isFailing(outcome)) {
      const reproducible = failure.finding.reproducible && outcome === 'fails';
      byId
        .get(failure.property.id)
        ?.addFailure({ ...failure, finding: { ...failure.finding, reproducible } });
    }
  }
  warnings.forEach((warning) => warn(warning));
}

function describeSearch(tallies: readonly Tally[], budget: number): string {
  return describeProgress({
    seconds: sum(tallies.map(({ seconds }) => seconds)),
    budget,
    runs: sum(tallies.map(({ runs }) => runs)),
    failures: sum(tallies.map(({ failures }) => failures.length)),
  });
}

export async function fuzz(patterns: readonly string[], flags: FuzzFlags): Promise<ExitStatus> {
  const project = openProject(flags);
  const { seconds = DEFAULT_SECONDS } = project.settings;
  const { maxFailures } = project.settings.suite;
  const { seed = randomInt(2 ** 31) } = flags;
  const files = await selectFiles(project, patterns);
  const startedAt = new Date().toISOString();
  prepareLocalFolder(project.root);

  const listing = await interruptibly((signal) =>
    listProperties(openSuite(project, signal), files, flags.grep),
  );
  if (listing.properties.length === 0) {
    return nothingListed(listing, files, flags);
  }
  const tallies = listing.properties.map((property) => new Tally(property));
  const search = await interruptibly(async (signal) => {
    const suite = openSuite(project, signal);
    await replayStored(suite, tallies, listing, readLocalFailures(project.root));
    const length = seconds === Infinity ? 'until you press Ctrl-C' : `for ${formatSeconds(seconds)}`;
    inform(`Searching ${count(tallies.length, 'property', 'properties')} ${length}, with --seed ${seed}`);
    const started = new LocalSearch(suite, tallies, { seconds, seed, maxFailures, announce });
    await withProgress(
      () => describeSearch(tallies, seconds),
      () => started.run(),
    );
    return started;
  });
  // Ctrl-C leaves failures that were seen and never confirmed, and those would not replay.
  const unconfirmed = tallies.flatMap(({ failures }) => failures).filter(({ untried }) => untried);
  await interruptibly((signal) => replayStored(openSuite(project, signal), tallies, listing, unconfirmed));

  const report = {
    seed,
    properties: tallies.map((tally) => tally.toReport()),
    problems: distinctProblems([...listing.problems, ...search.problems]),
  };
  const samples = Object.fromEntries(tallies.map((tally) => [tally.property.id, tally.samples]));
  publish(project.root, report, flags);
  if (search.storageFault !== undefined) {
    throw new CommandError(
      `Not all that the search found is stored: ${messageOf(search.storageFault)}`,
      `Make room in ${LOCAL_FOLDER}/ and let it be written to, then search again with --seed ${seed}.`,
    );
  }
  storeLastSearch(project.root, { startedAt, report, coverage: search.coverage.files(), samples });
  return judgeSearch(report);
}

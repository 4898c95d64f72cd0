// What each stage, solver and codec is worth: the same searches, with its row taken out of the engine's table.
import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { formatTable, geometricMean, median, whole } from '../figures.ts';
import { installOnce } from '../project.ts';
import { casesFolder } from '../repository.ts';
import type { Case } from '../search/cases.ts';
import { settingsOrExit } from '../search/settings.ts';
import { leaveOut, PARTS, usedParts } from './parts.ts';
import { prepareSearch } from './search-case.ts';

/** A search without a part stops at this many times the whole engine's median runs, or at the floor. */
const CAP_FACTOR = 5;
const CAP_FLOOR = 10_000;

/** Its time goes into a regular expression, which only a supervisor can interrupt. */
const NEEDS_SUPERVISOR = 'ssri-options-slow';

/** The runs of each seed, by the part that was left out. */
interface Measured {
  readonly item: Case;
  readonly cap: number;
  readonly runs: Map<string, number[]>;
}

async function measure(item: Case, parts: readonly string[]): Promise<Measured> {
  const search = await prepareSearch(item);
  const runs = new Map<string, number[]>();
  async function searchWithout(part: string, maxRuns?: number): Promise<number[]> {
    leaveOut(part);
    const bySeed: number[] = [];
    for (let seed = 1; seed <= item.seeds; seed++) bySeed.push(await search(seed, maxRuns));
    runs.set(part, bySeed);
    writeSync(2, `${item.group}/${item.name} without ${part}: ${bySeed.join(' ')}\n`);
    return bySeed;
  }
  const baseline = await searchWithout('none');
  const cap = Math.max(CAP_FLOOR, CAP_FACTOR * median(baseline));
  // Leaving out a part that proposed no input would only draw other random numbers.
  const used = parts.filter((part) => usedParts.has(part));
  for (const part of parts) runs.set(part, baseline);
  for (const part of cap === Infinity ? [] : used) await searchWithout(part, Math.ceil(cap));
  return { item, cap, runs };
}

/** Finds within the cap; runs against the whole engine's, a miss counting as the cap; the cases most seeds miss. */
function summary(cases: readonly Measured[], part: string): string[] {
  const capped = (name: string): number[] =>
    cases.flatMap(({ cap, runs }) => runs.get(name)!.map((count) => Math.min(count, cap)));
  const finds = cases.flatMap(({ cap, runs }) => runs.get(part)!.filter((count) => count <= cap));
  const lost = cases.filter(({ cap, runs }) => median(runs.get(part)!) > cap);
  return [
    `${finds.length}/${capped(part).length}`,
    (geometricMean(capped(part)) / geometricMean(capped('none'))).toFixed(2),
    lost.map(({ item }) => item.name).join(', '),
  ];
}

async function benchmark(): Promise<void> {
  const { cases, without } = settingsOrExit(PARTS);
  installOnce(casesFolder);
  const measured: Measured[] = [];
  for (const item of cases) {
    if (item.measure !== 'find' || item.name === NEEDS_SUPERVISOR) continue;
    // A thread for each case, since a bug may leave the built-in prototypes changed.
    const thread = new Worker(new URL(import.meta.url), { workerData: [item, without] });
    measured.push(...((await once(thread, 'message')) as [Measured]));
  }

  const wholeEngine = measured.map(({ item, runs }) => {
    const bySeed = runs.get('none')!;
    const found = bySeed.filter(Number.isFinite).length;
    return [`${item.group}/${item.name}`, `${found}/${bySeed.length}`, whole(median(bySeed))];
  });
  console.log(formatTable([['Whole engine', 'Found', 'Median runs'], ...wholeEngine]));
  for (const kind of without.length > 0 ? ['Real', 'Planted'] : []) {
    const compared = measured.filter(
      ({ item, cap }) => cap < Infinity && (item.library !== undefined) === (kind === 'Real'),
    );
    const rows = ['none', ...without].map((part) => [part, ...summary(compared, part)]);
    if (compared.length > 0)
      console.log(`\n${formatTable([[`${kind} bugs without`, 'Found', 'Runs', 'Lost'], ...rows])}`);
  }
}

if (isMainThread) await benchmark();
else parentPort?.postMessage(await measure(...(workerData as Parameters<typeof measure>)));

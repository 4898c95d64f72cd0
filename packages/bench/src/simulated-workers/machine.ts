import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { propertyId } from '@longcheck/protocol/ids';
import type { SearchReport } from '@longcheck/protocol/search-report';
import type { Assignment, SliceEvent } from '@longcheck/protocol/slice';
import { encodeTree } from '@longcheck/protocol/tree-codec';
import { openSliceQueue, type QueueAddress } from '@longcheck/queue/slice-queue';
import { type Database, openDatabase } from '@longcheck/store/database';
import { type ClaimedSlice, claimSlice } from '@longcheck/store/slices/claim';
import { finishSlice } from '@longcheck/store/slices/finish';
import { RENEW_SECONDS, renewSlice } from '@longcheck/store/slices/lease';
import { recordSliceEvents } from '@longcheck/store/slices/record';
import { reportWorker } from '@longcheck/store/workers/presence';

export const PROPERTIES_IN_FILE = 10;
const CORPUS_EXAMPLES = 100;
const range = (count: number): number[] => Array.from({ length: count }, (_, at) => at + 1);
const COVERAGE = range(10).map((file) => ({
  path: `src/${file}.js`,
  lines: range(100),
  branches: range(40),
}));
const SOURCES = COVERAGE.map(({ path }) => ({ path, lines: range(150), branchLines: range(60) }));

/** Shared by all the machines. The benchmark sets `speed` and `stopped`, and reads and resets the counts. */
export interface Simulation {
  /** How many seconds of search pass in one second. */
  speed: number;
  stopped: boolean;
  searchingSeconds: number;
  slices: number;
  reportMilliseconds: number[];
  readonly errors: unknown[];
}

/** A worker that makes every call a real one does, with its own connections, and sleeps in place of searching. */
export async function startMachine(
  address: QueueAddress,
  capacity: number,
  simulation: Simulation,
): Promise<() => Promise<void>> {
  const onError = (error: unknown): void => void simulation.errors.push(error);
  const database = openDatabase(address.databaseUrl, Math.ceil(capacity / 2));
  const queue = openSliceQueue({ ...address, onError });
  const presence = { id: randomUUID(), name: 'simulated', capacity, sandboxed: false };
  await reportWorker(database, presence);
  const reporter = setInterval(() => void reportWorker(database, presence).catch(onError), 5000);
  const consumer = queue.consume({
    concurrency: capacity,
    async run(id) {
      const slice = await claimSlice(database, id, presence.id);
      if (slice !== undefined) {
        const renewer = setInterval(
          () => void renewSlice(database, slice).catch(onError),
          RENEW_SECONDS * 1000,
        );
        await simulate(database, slice, simulation).finally(() => clearInterval(renewer));
        await finishSlice(database, slice, { type: simulation.stopped ? 'released' : 'done' });
        simulation.slices++;
      }
    },
  });
  return async () => {
    await consumer.close();
    clearInterval(reporter);
    await queue.close();
    await database.destroy();
  };
}

async function simulate(database: Database, slice: ClaimedSlice, simulation: Simulation): Promise<void> {
  const { job } = slice;
  const record = (events: SliceEvent[]): Promise<void> => recordSliceEvents(database, slice, events);
  await record(
    range(PROPERTIES_IN_FILE).map((at) => {
      const identity = { file: job.file, name: `property ${at}`, position: 0 };
      return { type: 'property', property: { ...identity, id: propertyId(identity) } };
    }),
  );
  if (job.mode !== 'search') {
    return;
  }
  await record([{ type: 'sources', files: SOURCES, loaded: [] }]);
  for (const assignment of job.assignments) {
    for (let seconds = 0; seconds < assignment.seconds;) {
      if (simulation.stopped) {
        return;
      }
      const { speed } = simulation;
      const step = Math.min(speed, assignment.seconds - seconds);
      await sleep((1000 * step) / speed);
      simulation.searchingSeconds += step / speed;
      seconds += step;
      const progress = { runs: Math.round(seconds * 10_000), seconds, branches: 400, discoveries: 0 };
      await record([{ type: 'progress', propertyId: assignment.propertyId, progress }]);
    }
    const start = performance.now();
    await record(resultsOf(assignment, job.seed));
    simulation.reportMilliseconds.push(performance.now() - start);
  }
}

function resultsOf({ propertyId: id, seconds, first }: Assignment, seed: number): SliceEvent[] {
  const entries = range(first ? CORPUS_EXAMPLES : 1).map((value) => ({
    example: {
      version: 1 as const,
      tree: encodeTree({ root: { kind: 'integer', value }, seed }),
      printed: 'x'.repeat(100),
    },
    newLines: [],
  }));
  const runs = Math.round(seconds * 10_000);
  const report: SearchReport = {
    runs,
    seconds,
    passed: runs,
    discarded: 0,
    failed: 0,
    branches: 400,
    discoveries: 1,
    runsSinceDiscovery: 0,
    timeline: [],
    redundant: [],
    targets: [],
    events: [],
    sizes: [runs],
    strategies: [],
    warnings: [],
    stoppedBy: 'time',
    coverage: COVERAGE,
    baseline: COVERAGE,
    samples: range(20).map((at) => ({
      printed: `[${seed + at}]`,
      status: 'passed',
      strategy: 'plain',
      events: [],
      targets: [],
    })),
  };
  return [
    { type: 'corpus', propertyId: id, entries },
    { type: 'report', propertyId: id, report },
  ];
}

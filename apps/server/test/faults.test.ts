import { expect, test } from 'vitest';
import { canTest } from '../../../infra/scripts/tools.mjs';
import { FAULTS } from '../../../packages/bench/src/faults/cluster.ts';
import { runFaults } from '../../../packages/bench/src/faults/run.ts';

test.runIf(canTest('redis-server') && canTest('bubblewrap'))(
  'one fault of each kind loses nothing, duplicates nothing and leaves no process',
  { timeout: 900_000 },
  async () => {
    const inflicted = [];
    const report = await runFaults({
      seed: 1,
      faults: FAULTS.length,
      searchTime: '1s',
      backEnd: 'redis',
      onFault: (fault) => inflicted.push(fault),
    });
    expect(report.problems).toEqual([]);
    expect(new Set(inflicted)).toEqual(new Set(FAULTS));
    expect(Math.min(report.uploads, report.reports)).toBeGreaterThan(0);
  },
);

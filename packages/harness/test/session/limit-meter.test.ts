import { describe, expect, test } from 'vitest';
import { bitOf } from '../../src/session/watchdog/cells.ts';
import { LimitMeter } from '../../src/session/watchdog/limit-meter.ts';

const MEGABYTE = 1024 * 1024;

/** A meter with limits of 5 s and 1,024 MB, and a clock that the test turns. */
function watch(met = 0, tellsQueueing = true) {
  const reading = {
    run: 1000,
    met,
    stretch: 1,
    wallMilliseconds: 0,
    cpuMilliseconds: 0,
    queuedMilliseconds: 0,
    residentBytes: 0,
    slowdown: 1,
  };
  const seen = () => ({ ...reading, ...(!tellsQueueing && { queuedMilliseconds: undefined }) });
  const meter = new LimitMeter({ hangSeconds: 5, memoryMegabytes: 1024 });
  return {
    reading,
    /** Lets the run go on for up to `seconds`, and gives the first alarm with its time. */
    pass: (seconds: number, { share = 1, queued = 0, megabytesASecond = 0, step = 20 } = {}) => {
      meter.take(seen());
      for (let elapsed = step; elapsed <= seconds * 1000; elapsed += step) {
        reading.wallMilliseconds += step;
        reading.cpuMilliseconds += step * share;
        reading.queuedMilliseconds += step * queued;
        reading.residentBytes += (megabytesASecond * MEGABYTE * step) / 1000;
        const alarm = meter.take(seen());
        if (alarm !== undefined) {
          return { ...alarm, seconds: Math.round(elapsed / 100) / 10 };
        }
      }
      return undefined;
    },
  };
}

describe('the limit meter', () => {
  test('condemns a run at its limit, and gives up on it after a grace', () => {
    const { pass } = watch();
    expect(pass(60)).toEqual({ stage: 'condemned', overrun: 'hang', seconds: 5 });
    expect(pass(60)).toEqual({ stage: 'stuck', overrun: 'hang', seconds: 0.5 });
  });

  test('charges a starved run its CPU time only', () => {
    expect(watch().pass(600, { share: 0.025, queued: 0.975 })).toMatchObject({ seconds: 200 });
    expect(watch(0, false).pass(60, { share: 0.25 })).toMatchObject({ seconds: 20 });
  });

  test('charges a waiting run its wall time, less on a busy machine', () => {
    expect(watch().pass(60, { share: 0.2 })).toMatchObject({ overrun: 'hang', seconds: 5 });
    expect(watch(0, false).pass(60, { share: 0.05 })).toMatchObject({ seconds: 5 });
    const busy = watch();
    busy.reading.slowdown = 3;
    expect(busy.pass(60, { share: 0 })).toMatchObject({ seconds: 15 });
  });

  test('does not charge for a machine that slept', () => {
    expect(watch().pass(3600, { share: 0, step: 3_600_000 })).toBeUndefined();
  });

  test('starts again with each run', () => {
    const { reading, pass } = watch();
    for (let run = 0; run < 5; run++) {
      reading.run++;
      expect(pass(4, { megabytesASecond: 200 })).toBeUndefined();
    }
  });

  test('condemns a run by how much memory it adds', () => {
    expect(watch().pass(60, { megabytesASecond: 512 })).toMatchObject({
      overrun: 'out-of-memory',
      seconds: 2,
    });
  });

  test('knows a second hang sooner, by the pace of the other runs', () => {
    const { reading, pass } = watch();
    expect(pass(0.2)).toBeUndefined();
    reading.run++;
    reading.met = bitOf('hang');
    expect(pass(60)).toMatchObject({ overrun: 'hang', seconds: 0.9 });
  });

  test('lets a run that may do set-up go on, and does not learn its pace', () => {
    const { reading, pass } = watch(bitOf('hang'));
    reading.stretch = 4;
    expect(pass(60)).toEqual({ stage: 'slow', overrun: 'hang', seconds: 5 });
    reading.run++;
    reading.stretch = 1;
    expect(pass(60)).toMatchObject({ stage: 'condemned', seconds: 0.1 });
  });

  test('does not take a run that fills memory for the hang that it knows', () => {
    const { pass } = watch(bitOf('hang'));
    expect(pass(60, { megabytesASecond: 512 })).toMatchObject({ overrun: 'out-of-memory' });
  });
});

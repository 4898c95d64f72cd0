import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { formatMessage } from '@longcheck/protocol/session/channel';
import { OVERRUNS, type Overrun } from '@longcheck/protocol/session/overruns';
import { slowdown } from '@longcheck/protocol/session/slowdown';
import { Cell, LAST_WORDS, type WatchdogData } from './cells.ts';
import { LimitMeter, type RunReading } from './limit-meter.ts';
import { readThreadTimes } from './thread-times.ts';

/** A run can fill about 50 MB in this time. */
const READING_MILLISECONDS = 20;
const HOUSEKEEPING_MILLISECONDS = 1000;
/** A thread that is blocked in a system call never answers the inspector. */
const LAST_WORDS_MILLISECONDS = 2000;

const { cells, limits, timesPath, watchesMainThread, supervisor } = workerData as WatchdogData;
let machineSlowdown = slowdown();

function readRun(run: number): RunReading {
  return {
    run,
    met: Atomics.load(cells, Cell.met),
    stretch: Atomics.load(cells, Cell.stretched) === run ? Atomics.load(cells, Cell.stretchPercent) / 100 : 1,
    wallMilliseconds: performance.now(),
    ...readThreadTimes(timesPath),
    residentBytes: process.memoryUsage.rss(),
    slowdown: machineSlowdown,
  };
}

function condemn(run: number, overrun: Overrun): void {
  Atomics.store(cells, Cell.overrun, OVERRUNS.indexOf(overrun));
  Atomics.store(cells, Cell.condemned, run);
  if (Atomics.compareExchange(cells, Cell.interruptible, run, -run) === run) {
    process.kill(process.pid, 'SIGINT');
  }
}

/** The inspector interrupts loops and regular expressions, so the search pays nothing until now. */
async function askForLastWords(): Promise<void> {
  const { Session } = await import('node:inspector/promises');
  const session = new Session();
  session.connectToMainThread();
  await session.post('Runtime.evaluate', { expression: `globalThis[Symbol.for('${LAST_WORDS}')]()` });
}

async function kill(overrun: Overrun): Promise<void> {
  try {
    if (supervisor !== undefined) {
      if (watchesMainThread && process.features.inspector) {
        await Promise.race([askForLastWords(), sleep(LAST_WORDS_MILLISECONDS)]);
      }
      appendFileSync(supervisor.messagesPath, formatMessage({ type: 'stuck', overrun }));
    }
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}

/** A supervisor that was killed outright could not end the runner's process group. */
function followSupervisor(pid: number): void {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') {
      process.kill(0, 'SIGKILL');
    }
  }
}

const meter = new LimitMeter(limits);
let previousRun = 0;
const watching = setInterval(() => {
  const run = Atomics.load(cells, Cell.run);
  // Nearly every run is over before the next reading, and is not worth a system call.
  const alarm = run !== 0 && run === previousRun ? meter.take(readRun(run)) : undefined;
  previousRun = run;
  if (alarm?.stage === 'slow') {
    Atomics.store(cells, Cell.slow, run);
  } else if (alarm?.stage === 'condemned') {
    condemn(run, alarm.overrun);
  } else if (alarm?.stage === 'stuck' && Atomics.load(cells, Cell.run) === run) {
    clearInterval(watching);
    void kill(alarm.overrun);
  }
}, READING_MILLISECONDS);

setInterval(() => {
  machineSlowdown = slowdown();
  if (supervisor !== undefined) {
    followSupervisor(supervisor.pid);
  }
}, HOUSEKEEPING_MILLISECONDS);

import { syncBuiltinESMExports } from 'node:module';
import FakeTimers from '@sinonjs/fake-timers';
import { SeededGenerator } from '../random.ts';

export type Clock = ReturnType<typeof FakeTimers.install>;

/** Far from zero, which code often takes for "never". */
export const EPOCH = Date.UTC(2030, 0, 1);

const realNextTick = process.nextTick.bind(process);
let tickWasQueued = false;

/**
 * Resolves once no promise callback is left to run. A tick that is queued from a microtask runs after
 * all other microtasks and before any I/O, so nothing else in the process ever sees the fake clock.
 */
export async function quiesce(): Promise<void> {
  do {
    tickWasQueued = false;
    await new Promise((resume) => realNextTick(resume));
  } while (tickWasQueued);
}

async function runAlone(seed: number, body: (clock: Clock) => Promise<void>): Promise<void> {
  // Whatever was started before this run gets to finish on the real clock.
  await quiesce();
  if ('isFake' in Date || 'clock' in setTimeout) {
    throw new Error(
      'This property runs on a virtual clock of its own. Turn off the fake timers of the test.',
    );
  }
  const { random } = Math;
  const nextTick: unknown = Reflect.get(process, 'nextTick');
  const clock = FakeTimers.install({
    now: EPOCH,
    toFake: [
      'setTimeout',
      'clearTimeout',
      'setInterval',
      'clearInterval',
      'setImmediate',
      'clearImmediate',
      'Date',
      'performance',
      'hrtime',
    ],
    ignoreMissingTimers: true,
    shouldClearNativeTimers: true,
  });
  const generator = new SeededGenerator(seed);
  Math.random = () => (generator.next() >>> 0) / 2 ** 32;
  process.nextTick = (callback, ...args: unknown[]) => {
    tickWasQueued = true;
    realNextTick(callback, ...args);
  };
  // Reaches code that imported a timer by name from node:timers or node:timers/promises.
  syncBuiltinESMExports();
  try {
    await body(clock);
  } finally {
    Reflect.set(process, 'nextTick', nextTick);
    Math.random = random;
    clock.uninstall();
    syncBuiltinESMExports();
  }
}

let lastRun: Promise<unknown> = Promise.resolve();

/** Runs `body` with fake timers and a seeded `Math.random`. Those are global, so concurrent tests take turns. */
export function inVirtualTime(seed: number, body: (clock: Clock) => Promise<void>): Promise<void> {
  const run = lastRun.then(() => runAlone(seed, body));
  lastRun = run.catch(() => undefined);
  return run;
}

import { DecodeError } from '@longcheck/protocol/bounded-json';
import { decodeSliceEvent, MAX_EVENT_BYTES } from '@longcheck/protocol/decode';
import type { SliceEvent, SliceJob } from '@longcheck/protocol/slice';
import type { SliceEnd } from '@longcheck/store/slices/finish';
import { readLines } from './lines.ts';
import { NativeTrouble } from './native-trouble.ts';
import type { Launcher } from './sandbox/launch.ts';
import { CapWatch, WATCH_MILLISECONDS } from './sandbox/watch.ts';
import type { Unpacked } from './snapshots/layout.ts';

export interface JobRun {
  readonly launcher: Launcher;
  readonly snapshot: Unpacked;
  readonly job: SliceJob;
  readonly maxSeconds: number;
  readonly signal: AbortSignal;
  /** The suite waits while this does, so a slow database cannot fill the worker's memory. */
  readonly record: (events: SliceEvent[]) => Promise<void>;
}

const KEPT_ERROR_CHARACTERS = 2000;
/** A slice reports a few events a second. Each costs the database a statement, however small it is. */
const MAX_EVENTS = 200_000;

/** Runs the supervisor on one job, within the caps, and passes on those of its events that are valid. */
export async function runJob({
  launcher,
  snapshot,
  job,
  maxSeconds,
  signal,
  record,
}: JobRun): Promise<SliceEnd> {
  if (signal.aborted) {
    return { type: 'released' };
  }
  const launched = launcher.launch(snapshot, job.file, (runtime) => [`${runtime}/supervisor.mjs`]);
  const { child } = launched;
  const nativeTrouble = snapshot.foreign && new NativeTrouble(snapshot.foreign);
  let stopped: SliceEnd | undefined;
  let eventCount = 0;
  let errors = '';

  function stop(end: SliceEnd): void {
    stopped ??= end;
    launched.kill();
  }
  const watch = new CapWatch(launched, snapshot, launcher.caps, (reason) =>
    stop({ type: 'refused', reason }),
  );
  /** What fails because a cap was reached is not a failure of the suite's code, so it looks at the caps first. */
  function admit(line: Buffer, events: SliceEvent[]): void {
    watch.countOutput(line.length + 1);
    if (++eventCount > MAX_EVENTS) {
      throw new DecodeError(`it has more than ${MAX_EVENTS} events`);
    }
    const event = decodeSliceEvent(line);
    if (event.type === 'failure' || event.type === 'verdict' || event.type === 'load-error') {
      watch.look();
    }
    if (stopped?.type !== 'refused') {
      events.push(nativeTrouble?.correct(event) ?? event);
    }
  }

  const release = (): void => stop({ type: 'released' });
  const overrun = `The suite ran past the ${Math.round(maxSeconds)} s that its slice may take.`;
  const deadline = setTimeout(() => stop({ type: 'died', reason: overrun }), maxSeconds * 1000);
  const watcher = setInterval(() => watch.tick(), WATCH_MILLISECONDS);
  const closed = new Promise<void>((resolve) => child.on('close', () => resolve()));
  signal.addEventListener('abort', release);
  child.on('error', (error) =>
    stop({ type: 'died', reason: `The suite could not be started: ${error.message}` }),
  );
  child.stderr.on('data', (piece: Buffer) => {
    watch.countOutput(piece.length);
    errors = `${errors}${piece.toString()}`.slice(-KEPT_ERROR_CHARACTERS);
  });
  child.stdin.on('error', () => {}).end(JSON.stringify(job));

  try {
    for await (const lines of readLines(child.stdout, MAX_EVENT_BYTES)) {
      const events: SliceEvent[] = [];
      try {
        lines.forEach((line) => admit(line, events));
      } finally {
        await (events.length > 0 ? record(events) : undefined);
      }
    }
  } catch (error) {
    launched.kill();
    if (!(error instanceof DecodeError)) {
      throw error;
    }
    stop({ type: 'refused', reason: `The suite's report is not valid: ${error.message}.` });
  } finally {
    await closed;
    clearTimeout(deadline);
    clearInterval(watcher);
    signal.removeEventListener('abort', release);
  }
  if (stopped !== undefined || child.exitCode === 0) {
    return stopped ?? { type: 'done' };
  }
  const ending = child.signalCode ?? `status ${child.exitCode}`;
  return { type: 'died', reason: `The suite ended its slice's supervisor, with ${ending}. ${errors}`.trim() };
}

import { stripVTControlCharacters } from 'node:util';
import { runnerPattern } from '@longcheck/runners/in-process/in-process-adapters';
import type { RunResult, Subject } from '../driver/subject.ts';
import type { AssertCall } from './assert-call.ts';
import { after } from './eventually.ts';
import { predicateText } from './fingerprint.ts';

export const SNAPSHOTS_REASON =
  'Its predicate compares with snapshots, which only fit the inputs of one seed.';

const SNAPSHOT_CALL = runnerPattern('snapshotCall');
const MISMATCH = runnerPattern('snapshotError');

export function takesSnapshots(call: AssertCall): boolean {
  return SNAPSHOT_CALL.test(predicateText(call));
}

export function isSnapshotMismatch(error: unknown): boolean {
  // The descriptor, since a getter of the user's could throw.
  const message: unknown = Object.getOwnPropertyDescriptor(Object(error), 'message')?.value;
  const start = typeof message === 'string' ? message.slice(0, 1000) : '';
  return start.includes('napshot') && MISMATCH.test(stripVTControlCharacters(start));
}

/** Snapshots that a helper takes show only once a run has missed one. That run and all later ones are discarded. */
export function untilSnapshotMismatch(subject: Subject, onMismatch: () => void): Subject {
  const discarded: RunResult = { status: 'discarded' };
  let hasMissed = false;
  const review = (result: RunResult): RunResult => {
    if (result.status !== 'failed' || !isSnapshotMismatch(result.error)) {
      return result;
    }
    hasMissed = true;
    onMismatch();
    return discarded;
  };
  return { ...subject, run: (args) => (hasMissed ? discarded : after(subject.run(args), review)) };
}

import type { Symptom } from '@longcheck/protocol/finding';
import { isOverrun } from './watchdog/cells.ts';

/** Whether two runs, perhaps one with instrumentation and one without, met the same bug. */
export function failsTheSameWay(first: Symptom, second: Symptom): boolean {
  // A loop that never ends and keeps what it makes breaks whichever limit it reaches first.
  if (isOverrun(first.kind)) {
    return isOverrun(second.kind);
  }
  return (
    first.signature === second.signature || (first.kind === second.kind && first.message === second.message)
  );
}

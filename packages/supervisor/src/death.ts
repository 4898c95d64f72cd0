import { signatureOf } from '@longcheck/judge/signatures';
import type { FailureKind, Symptom } from '@longcheck/protocol/finding';
import { overrunMessage, type Overrun } from '@longcheck/protocol/session/overruns';
import type { Slice } from './options.ts';

/** A test process ended in the middle of a property's task. */
export interface Death {
  readonly propertyId: string;
  /** Undefined where the supervisor ended it, outside any run: no input is to blame. */
  readonly symptom: Symptom | undefined;
  /** The input of the last run of a search, where it is known. */
  readonly tree: string | undefined;
}

const HEAP_EXHAUSTED =
  /heap out of memory|Allocation failed|ERR_WORKER_OUT_OF_MEMORY|Fatal process out of memory/;
const FATAL_SIGNAL = /\bSIG(SEGV|ABRT|BUS|ILL|FPE|TRAP|KILL|TERM)\b/;

function symptomOf(kind: FailureKind, message: string): Symptom {
  return { kind, signature: signatureOf(kind, 'Error', message), message, frames: [] };
}

export function overrunSymptom(slice: Slice, overrun: Overrun): Symptom {
  return symptomOf(overrun, overrunMessage(overrun, slice.settings));
}

/** Most runners run tests in a child, so all that is known of its death is what they print. */
export function deathSymptom(slice: Slice, output: string, runnerSignal: string | null): Symptom {
  if (HEAP_EXHAUSTED.test(output)) {
    const limit = `${slice.settings.memoryMegabytes} MB (memoryMegabytes)`;
    return symptomOf('out-of-memory', `The run exhausted the JavaScript heap before it reached ${limit}.`);
  }
  const signal = runnerSignal ?? FATAL_SIGNAL.exec(output)?.[0];
  const symptom = symptomOf('crash', 'The run killed its process.');
  // The signal stays out of the signature, since not every runner tells it every time.
  return signal === undefined ? symptom : { ...symptom, message: `${symptom.message} It died of ${signal}.` };
}

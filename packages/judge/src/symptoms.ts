import type { FailureKind, Symptom } from '@longcheck/protocol/finding';

/** A loop that never ends and keeps what it makes breaks whichever limit it reaches first. */
export function breaksLimit(kind: FailureKind): boolean {
  return kind === 'hang' || kind === 'out-of-memory';
}

/** Equal for the symptoms that tell no two bugs apart. */
export function symptomKey({ kind, signature }: Pick<Symptom, 'kind' | 'signature'>): string {
  return breaksLimit(kind) ? 'limit' : signature;
}

/** Whether two runs of one input on the same code, perhaps one with instrumentation, met the same bug. */
export function failsTheSameWay(first: Symptom, second: Symptom): boolean {
  return (
    symptomKey(first) === symptomKey(second) ||
    (first.kind === second.kind && first.message === second.message)
  );
}

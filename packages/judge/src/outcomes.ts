import type { Outcome } from '@longcheck/protocol/api/failures';
import type { Environment } from '@longcheck/protocol/environment';
import type { Example, Verdict } from '@longcheck/protocol/example';
import type { Finding, Symptom } from '@longcheck/protocol/finding';
import { isElsewhereInFunction, signaturesLike, survivesEdit, symptomKey } from './symptoms.ts';

export function isFailing(outcome: Outcome | undefined): boolean {
  return outcome === 'fails' || outcome === 'flaky';
}

/** One outcome for several examples, or for several merged failures: the first of these that any of them had. */
const PRECEDENCE: readonly Outcome[] = ['fails', 'flaky', 'untried', 'masked', 'passes', 'stale', 'absent'];

export function worstOutcome(outcomes: readonly Outcome[]): Outcome {
  return PRECEDENCE.find((outcome) => outcomes.includes(outcome)) ?? 'untried';
}

/** `current` examples are those that last showed the failure. Only they can show that it is gone. */
export function outcomeOfFailure(examples: readonly { current: boolean; outcome: Outcome }[]): Outcome {
  return worstOutcome(
    examples.filter(({ current, outcome }) => current || isFailing(outcome)).map(({ outcome }) => outcome),
  );
}

export interface ReplayResult {
  readonly verdict: Verdict;
  readonly symptom?: Symptom | undefined;
  readonly environment?: Environment | undefined;
}

/** The ids of a property's failures that have been seen with one of these signatures. */
export type FindOwners = (signatures: readonly string[]) => readonly string[];

/** What a replay of a stored example says of its failure. `masked`: it fails, but from another bug. */
export function outcomeOfReplay(
  stored: { readonly failureId: string; readonly symptom: Symptom },
  replay: ReplayResult | undefined,
  findOwners: FindOwners,
): Outcome {
  if (replay === undefined) {
    return 'untried';
  }
  const { verdict, symptom } = replay;
  if (!isFailing(verdict) || symptom === undefined || symptomKey(symptom) === symptomKey(stored.symptom)) {
    return verdict;
  }
  const owners = findOwners(signaturesLike(symptom));
  if (owners.includes(stored.failureId)) {
    return verdict;
  }
  // Two assertions of one function can have one message. An edit changes a signature for all that share it.
  const siblings = findOwners(signaturesLike(stored.symptom));
  const isAnothers =
    owners.some((owner) => !siblings.includes(owner)) && isElsewhereInFunction(stored.symptom, symptom);
  return !isAnothers && survivesEdit(stored.symptom, symptom) ? verdict : 'masked';
}

/** An example that is masked is a finding of the bug that masks it. */
export function findingOfReplay(
  example: Example,
  symptom: Symptom,
  { verdict, environment }: ReplayResult,
): Finding {
  const explanation = { notes: [], strategy: 'replay', runsToFind: 0, freeArguments: [], suspectLines: [] };
  return { ...symptom, ...explanation, example, environment, reproducible: verdict === 'fails' };
}

/** A test that is not found may have moved into a new file that does not load. */
export function outcomeOfUnrun(
  reason: 'absent' | 'untried',
  { hasUnknownBrokenFile }: { readonly hasUnknownBrokenFile: boolean },
): Outcome {
  return hasUnknownBrokenFile ? 'untried' : reason;
}

import type { Outcome } from '@longcheck/protocol/api/failures';
import type { Cause } from '@longcheck/protocol/cause';
import type { Finding } from '@longcheck/protocol/finding';
import { exampleId, failureId } from '@longcheck/protocol/ids';
import { compareCauses } from './causes.ts';
import { isFailing } from './outcomes.ts';
import { signaturesLike } from './symptoms.ts';

/** A stored failure of the finding's property. */
export interface FiledFailure {
  readonly id: string;
  readonly isOpen: boolean;
  readonly signatures: readonly string[];
  readonly exampleIds: readonly string[];
  readonly cause: Cause | undefined;
}

type Evidence = Pick<Finding, 'kind' | 'signature' | 'example' | 'cause' | 'kinship'>;

/**
 * The failures that a finding may be an example of, the likeliest first: those with its symptom, less those that
 * the code tells it from. With none, it is a new failure.
 */
export function findCandidates<Failure extends FiledFailure>(
  finding: Evidence,
  failures: readonly Failure[],
): Failure[] {
  const signatures = signaturesLike(finding);
  const alike = failures.filter((failure) => failure.signatures.some((own) => signatures.includes(own)));
  const example = exampleId(finding.example);
  const holder = alike.find(({ exampleIds }) => exampleIds.includes(example));
  if (holder !== undefined) {
    return [holder];
  }
  return alike
    .map((failure) => ({ failure, likelihood: likelihoodOf(finding, failure) }))
    .filter(({ likelihood }) => likelihood > 0)
    .toSorted(
      (left, right) =>
        right.likelihood - left.likelihood || Number(right.failure.isOpen) - Number(left.failure.isOpen),
    )
    .map(({ failure }) => failure);
}

const LIKELIHOODS = { different: 0, unclear: 1, same: 2, measured: 3 };

/** What a search measured on one version of the code counts for more than causes taken at different times. */
function likelihoodOf({ cause, kinship }: Evidence, failure: FiledFailure): number {
  if (kinship?.same === failure.id) {
    return LIKELIHOODS.measured;
  }
  return LIKELIHOODS[
    kinship?.different.includes(failure.id) ? 'different' : compareCauses(cause, failure.cause)
  ];
}

/** The first failure with a signature has the same id on every machine. A later one's comes from its example too. */
export function newFailureId(propertyId: string, finding: Evidence, taken: readonly string[]): string {
  let id = failureId(propertyId, finding.signature);
  for (let attempt = 0; taken.includes(id); attempt++) {
    id = failureId(propertyId, `${finding.signature} ${exampleId(finding.example)} ${attempt}`);
  }
  return id;
}

/** Whether a finding's example takes over from the failure's own, which no longer show it where it was met. */
export function supersedesExamples(
  { example }: Evidence,
  failure: FiledFailure & { readonly isUncommitted: boolean },
  here: { readonly isUncommitted: boolean; readonly outcome: Outcome | undefined },
): boolean {
  if (failure.exampleIds.includes(exampleId(example)) || (here.isUncommitted && !failure.isUncommitted)) {
    return false;
  }
  const isUnlikely = !failure.isOpen || (failure.isUncommitted && !here.isUncommitted);
  return here.outcome === undefined ? isUnlikely : !isFailing(here.outcome);
}

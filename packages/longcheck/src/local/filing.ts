import { nextStanding } from '@longcheck/judge/checkout';
import { findCandidates, newFailureId } from '@longcheck/judge/filing';
import { groupFailures } from '@longcheck/judge/groups';
import type { Cause } from '@longcheck/protocol/cause';
import type { Finding } from '@longcheck/protocol/finding';
import { groupBy } from '@longcheck/protocol/group-by';
import { exampleId } from '@longcheck/protocol/ids';
import type { PropertyInfo } from '@longcheck/protocol/property';
import { compareFailures, type LocalFailure } from './failures.ts';

function causeOf(examples: readonly LocalFailure[]): Cause | undefined {
  return examples.toSorted(compareFailures).find(({ finding }) => finding.cause !== undefined)?.finding.cause;
}

export interface NewFinding {
  readonly property: PropertyInfo;
  readonly finding: Finding;
  /** True until a fresh process has shown whether it reproduces. */
  readonly untried: boolean;
  /** The digest of the code that it failed on. */
  readonly code: string;
}

/** Makes a finding an example of the stored failure that it belongs to, or of a new one. */
export function fileFinding(stored: readonly LocalFailure[], found: NewFinding): LocalFailure {
  const { property, untried, code } = found;
  const { kinship: _kinship, ...finding } = found.finding;
  const own = stored.filter((failure) => failure.property.id === property.id);
  const failures = [...groupBy(own, ({ id }) => id)].map(([id, examples]) => ({
    id,
    isOpen: examples.some(({ settled }) => !settled),
    signatures: examples.map((example) => example.finding.signature),
    exampleIds: examples.map((example) => exampleId(example.finding.example)),
    cause: causeOf(examples),
  }));
  const taken = stored.map(({ id }) => id);
  const id = findCandidates(found.finding, failures)[0]?.id ?? newFailureId(property.id, finding, taken);
  const before = own.find((other) => other.id === id && other.finding.example.tree === finding.example.tree);
  const standing = nextStanding(before ?? { settled: false }, true, 'fails', {
    code,
    environment: finding.environment,
  });
  const cause = finding.cause ?? before?.finding.cause;
  return { id, property, finding: { ...finding, ...(cause && { cause }) }, untried, ...standing };
}

/** The group of each failure, by its id. */
export function groupsOf(stored: readonly LocalFailure[]): Map<string, string> {
  const properties = [...groupBy(stored, ({ property, settled }) => `${property.id} ${settled}`).values()];
  return new Map(
    properties.flatMap((own) => {
      // The simplest example leads its group.
      const failures = [...groupBy(own.toSorted(compareFailures), ({ id }) => id)].map(([id, examples]) => ({
        id,
        signature: examples[0]?.finding.signature ?? '',
        cause: causeOf(examples),
      }));
      return [...groupFailures(failures)];
    }),
  );
}

import type { Blame, Problem } from '@longcheck/protocol/api/campaigns';
import type { FailureStatus } from '@longcheck/protocol/api/failures';
import type { Finding } from '@longcheck/protocol/finding';
import { groupBy } from '@longcheck/protocol/group-by';
import type { PropertyIdentity } from '@longcheck/protocol/property';
import type { SearchReport } from '@longcheck/protocol/search-report';

/** These types are the documents that `--json` prints, so a field that is here stays. */
export interface Report {
  readonly properties: readonly PropertyReport[];
  readonly problems: readonly Problem[];
}

export interface PropertyReport extends PropertyIdentity {
  readonly id: string;
  readonly runs: number;
  readonly seconds: number;
  readonly failures: readonly FailureReport[];
  /** Every possible input was tried. */
  readonly exhausted: boolean;
  readonly targets: SearchReport['targets'];
  readonly warnings: SearchReport['warnings'];
}

type Explanation = Pick<
  Finding,
  'frames' | 'notes' | 'freeArguments' | 'suspectLines' | 'strategy' | 'runsToFind' | 'environment'
>;

export interface FailureReport
  extends Pick<Finding, 'kind' | 'message' | 'reproducible'>, Partial<Explanation> {
  readonly id: string;
  /** The same for the failures of one cause: the id of one of them. The first release did not give it. */
  readonly group?: string | undefined;
  readonly property: PropertyIdentity & { readonly id: string };
  readonly counterexample: string;
  readonly status?: FailureStatus;
  readonly muteReason?: string | undefined;
  /** Why it is open although its example passes. */
  readonly doubt?: string | undefined;
  readonly firstBadCommit?: string | null;
  /** The first bad commit of its latest regression. */
  readonly regressedInCommit?: string | null;
  /** Only uncommitted changes have shown it, so the team does not see it. */
  readonly uncommitted?: boolean;
  readonly fixedInCommit?: string | null;
  readonly url?: string;
  /** From a campaign: false only if its base is known to have this failure too. */
  readonly isNew?: boolean;
  readonly blame?: Blame;
  /** Why the blame is unknown. */
  readonly blameReason?: string | undefined;
}

export function explain(finding: Explanation): Explanation {
  const { frames, notes, freeArguments, suspectLines, strategy, runsToFind, environment } = finding;
  return { frames, notes, freeArguments, suspectLines, strategy, runsToFind, environment };
}

/** What does not reproduce, or is muted, turns nobody's run red. */
export function isBlocking(failure: FailureReport): boolean {
  return failure.reproducible && failure.status !== 'muted';
}

export function failuresOf(report: Report): FailureReport[] {
  return report.properties.flatMap(({ failures }) => failures);
}

/** The failures of each cause. First comes one that blocks, then one that is new, then the one that names the group. */
export function groupsIn(failures: readonly FailureReport[]): [FailureReport, ...FailureReport[]][] {
  const rank = (failure: FailureReport): number =>
    4 * Number(isBlocking(failure)) +
    2 * Number(failure.isNew ?? false) +
    Number(failure.id === failure.group);
  return [...groupBy(failures, ({ group, id }) => group ?? id).values()].flatMap((members) => {
    const [first, ...others] = members.toSorted((left, right) => rank(right) - rank(left));
    return first === undefined ? [] : [[first, ...others]];
  });
}

/** The test's name, and which of its asserts this is where it has several. */
export function titleOf(property: PropertyIdentity): string {
  const name = property.name || '(outside any test)';
  return property.position === 0 ? name : `${name} (assert ${property.position + 1})`;
}

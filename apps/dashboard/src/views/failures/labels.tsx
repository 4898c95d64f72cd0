import type { Failure } from '@longcheck/protocol/api/failures';
import { FAILURE_KINDS } from '@longcheck/protocol/failure-kinds';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { firstLine } from '../../text/format.ts';
import { withoutColours } from '../../text/hidden-characters.ts';
import { propertyName } from '../properties/property-name.ts';

/** Every property that returns a boolean fails with these words, so they tell no two failures apart. */
const RETURNED_FALSE = 'Property failed by returning false';

export function failureTitle({
  message,
  kind,
  property,
}: Pick<Failure, 'message' | 'kind' | 'property'>): string {
  const line = withoutColours(firstLine(message)).trimEnd();
  return line === RETURNED_FALSE
    ? `Returned false: ${propertyName(property)}`
    : line || FAILURE_KINDS[kind].label;
}

export function StatusBadge({ failure }: { failure: Failure }): ReactNode {
  switch (failure.status) {
    case 'open':
      return <Badge tone="bad">{failure.regressedInCommit === null ? 'Open' : 'Regressed'}</Badge>;
    case 'fixed':
      return <Badge tone="good">Fixed</Badge>;
    case 'muted':
      return <Badge>{failure.removedInCommit === null ? 'Muted' : 'Test gone'}</Badge>;
  }
}

/** What sets a failure apart from the usual one: falsified, shrunk and repeatable. */
export function TraitBadges({ failure }: { failure: Failure }): ReactNode {
  return (
    <>
      {failure.kind !== 'falsified' && <Badge>{FAILURE_KINDS[failure.kind].label}</Badge>}
      {failure.uncommitted && <Badge tone="warn">Uncommitted</Badge>}
      {failure.shrinking && (
        <Badge tone="accent" live>
          Shrinking
        </Badge>
      )}
      {!failure.shrinking && !failure.reproducible && <Badge tone="warn">Flaky</Badge>}
    </>
  );
}

import type { Failure } from '@longcheck/protocol/api/failures';
import type { FailureKind } from '@longcheck/protocol/finding';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { firstLine } from '../../text/format.ts';
import { withoutColours } from '../../text/hidden-characters.ts';

export const KINDS: Record<FailureKind, string> = {
  falsified: 'Falsified',
  hang: 'Hang',
  crash: 'Crash',
  'out-of-memory': 'Out of memory',
  'unhandled-rejection': 'Unhandled rejection',
};

export function failureTitle({ message, kind }: Pick<Failure, 'message' | 'kind'>): string {
  return withoutColours(firstLine(message)).trimEnd() || KINDS[kind];
}

export function StatusBadge({ failure }: { failure: Failure }): ReactNode {
  switch (failure.status) {
    case 'open':
      return <Badge tone="bad">{failure.regressedInCommit === null ? 'Open' : 'Regressed'}</Badge>;
    case 'fixed':
      return <Badge tone="good">Fixed</Badge>;
    case 'muted':
      return <Badge>Muted</Badge>;
  }
}

/** What sets a failure apart from the usual one: falsified, shrunk and repeatable. */
export function TraitBadges({ failure }: { failure: Failure }): ReactNode {
  return (
    <>
      {failure.kind !== 'falsified' && <Badge>{KINDS[failure.kind]}</Badge>}
      {failure.shrinking && (
        <Badge tone="accent" live>
          Shrinking
        </Badge>
      )}
      {!failure.shrinking && !failure.reproducible && <Badge tone="warn">Flaky</Badge>}
    </>
  );
}

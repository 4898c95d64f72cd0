import type { CommitDetail, FailureChanges } from '@longcheck/protocol/api/commits';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { Empty } from '../../components/states.tsx';
import { formatCount } from '../../text/format.ts';
import { FailureList } from '../failures/failure-summary.tsx';

const GROUPS = [
  { key: 'new', title: 'New failures', tone: 'bad' },
  { key: 'stillFailing', title: 'Still failing', tone: 'warn' },
  { key: 'fixed', title: 'Fixed', tone: 'good' },
  { key: 'fixedOnBranch', title: 'Fixed on its branch', tone: 'good' },
] as const;

type Changes = FailureChanges & Partial<Pick<CommitDetail, 'fixedOnBranch'>>;

export function FailureChangeCards({ changes }: { changes: Changes }): ReactNode {
  const groups = GROUPS.flatMap((group) => {
    const listed = changes[group.key];
    return listed !== undefined && listed.total > 0 ? [{ ...group, ...listed }] : [];
  });
  if (groups.length === 0) {
    return (
      <Card flush>
        <Empty title="No failures found" />
      </Card>
    );
  }
  return groups.map(({ key, title, tone, failures, total }) => {
    const heading = (
      <>
        {title} <Badge tone={tone}>{formatCount(total)}</Badge>
      </>
    );
    return (
      <Card
        key={key}
        title={heading}
        flush
        footer={total > failures.length && `The first ${failures.length} of ${formatCount(total)}`}
      >
        <FailureList failures={failures} />
      </Card>
    );
  });
}

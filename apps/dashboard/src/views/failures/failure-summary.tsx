import type { Failure } from '@longcheck/protocol/api/failures';
import type { ReactNode } from 'react';
import { Icon } from '../../components/icon.tsx';
import { InlinePrinted } from '../../components/printed.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { ProjectLink } from '../../shell/project.tsx';
import { CommitLink } from '../commits/commit-label.tsx';
import { propertyName } from '../properties/property-name.ts';
import { failureTitle, StatusBadge, TraitBadges } from './labels.tsx';
import { FoldedSymptoms } from './symptoms.tsx';

function Origin({ failure }: { failure: Failure }): ReactNode {
  const { fixedInCommit, regressedInCommit, firstBadCommit, firstBadMessage } = failure;
  if (fixedInCommit !== null) {
    return (
      <>
        Fixed in <CommitLink id={fixedInCommit} />
      </>
    );
  }
  if (regressedInCommit !== null) {
    return (
      <>
        Back in <CommitLink id={regressedInCommit} />
      </>
    );
  }
  if (firstBadCommit === null) {
    return failure.uncommitted ? 'In no commit' : 'Met by a test run';
  }
  return (
    <>
      <CommitLink id={firstBadCommit} /> <Text>{firstBadMessage ?? ''}</Text>
    </>
  );
}

/** What broke, on which input, in which commit. `grouped`: its list leaves its other symptoms to it. */
export function FailureSummary({
  failure,
  grouped = false,
}: {
  failure: Failure;
  grouped?: boolean;
}): ReactNode {
  const fixedOn = failure.status === 'fixed' ? [] : failure.fixedOnBranches.map(({ branch }) => branch);
  return (
    <div className="failure-summary">
      <div className="failure-text">
        <ProjectLink className="truncate strong" page="failure" query={{ id: failure.id }}>
          <Text code>{failureTitle(failure)}</Text>
        </ProjectLink>
        <InlinePrinted printed={failure.counterexample} />
        <span className="truncate small muted">
          <Text>{`${propertyName(failure.property)} · ${failure.property.file}`}</Text>
        </span>
        {grouped && <FoldedSymptoms failure={failure} />}
      </div>
      <div className="failure-origin">
        <span className="row">
          <StatusBadge failure={failure} />
          <TraitBadges failure={failure} />
          <Time at={failure.firstSeenAt} />
        </span>
        <span className="truncate">
          <Origin failure={failure} />
        </span>
        <span className="truncate spaced">
          {failure.assignee && (
            <span>
              <Icon name="person" /> <Text>{failure.assignee.name}</Text>
            </span>
          )}
          {fixedOn.length > 0 && (
            <span className="toned" data-tone="good">
              Fixed on <Text>{fixedOn.join(', ')}</Text>
            </span>
          )}
        </span>
      </div>
    </div>
  );
}

export function FailureList({
  failures,
  grouped,
}: {
  failures: readonly Failure[];
  grouped?: boolean;
}): ReactNode {
  return (
    <ul className="divided">
      {failures.map((failure) => (
        <li key={failure.id} className="failure-row">
          <FailureSummary failure={failure} grouped={grouped} />
        </li>
      ))}
    </ul>
  );
}

import type { Failure } from '@longcheck/protocol/api/failures';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { InlinePrinted } from '../../components/printed.tsx';
import { Text } from '../../components/text.tsx';
import { ProjectLink } from '../../shell/project.tsx';
import { plural } from '../../text/format.ts';
import { failureTitle } from './labels.tsx';

/** The other failures of a failure's cause. */
export function SymptomList({ failure, className }: { failure: Failure; className: string }): ReactNode {
  return (
    <ul className={className} aria-label="Other symptoms">
      {failure.symptoms.map(({ id, counterexample, message, status }) => (
        <li key={id} className="row single">
          <ProjectLink className="grow" page="failure" query={{ id }}>
            <span className="truncate">
              <Text code>{failureTitle({ ...failure, message })}</Text>
            </span>
            <InlinePrinted printed={counterexample} />
          </ProjectLink>
          {status === 'muted' && <Badge>Muted</Badge>}
        </li>
      ))}
    </ul>
  );
}

export function FoldedSymptoms({ failure }: { failure: Failure }): ReactNode {
  if (failure.symptoms.length === 0) {
    return null;
  }
  return (
    <details className="small">
      <summary className="muted">{plural(failure.symptoms.length, 'other symptom')} of this cause</summary>
      <SymptomList failure={failure} className="symptoms" />
    </details>
  );
}

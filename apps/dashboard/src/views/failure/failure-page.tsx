'use client';

import type { FailureDetail } from '@longcheck/protocol/api/failures';
import type { ReactNode } from 'react';
import { Card } from '../../components/card.tsx';
import { Identified } from '../../components/identified.tsx';
import { Notice } from '../../components/notice.tsx';
import { LoadedPage, Page } from '../../components/page.tsx';
import { Text } from '../../components/text.tsx';
import { useParameter } from '../../navigation/address.ts';
import { ProjectLink, useProject, useProjectQuery } from '../../shell/project.tsx';
import { CommitLink } from '../commits/commit-label.tsx';
import { failureTitle, StatusBadge, TraitBadges } from '../failures/labels.tsx';
import { SymptomList } from '../failures/symptoms.tsx';
import { Triage } from '../failures/triage.tsx';
import { propertyName } from '../properties/property-name.ts';
import { Activity } from './activity.tsx';
import { Details, Reproduce } from './details.tsx';
import { Evidence, Examples } from './evidence.tsx';
import { Grouping } from './grouping.tsx';
import { Verdicts } from './verdicts.tsx';

function Notices({ failure, askedFor }: { failure: FailureDetail; askedFor: string }): ReactNode {
  const { mute, doubt, reproduction } = failure;
  return (
    <>
      {failure.merged.includes(askedFor) && (
        <Notice tone="accent">The failure that your link names was merged into this one.</Notice>
      )}
      {mute && (
        <Notice tone="neutral">
          <strong>
            Muted
            {mute.until !== null &&
              ` until ${new Date(mute.until).toLocaleDateString('en', { dateStyle: 'medium' })}`}
            :
          </strong>{' '}
          <Text>{mute.reason}</Text>
        </Notice>
      )}
      {doubt && (
        <Notice tone="warn">
          <strong>
            Not known to be fixed in <CommitLink id={doubt.commit} />.
          </strong>{' '}
          <Text>{doubt.reason}</Text>
        </Notice>
      )}
      {failure.uncommitted && (
        <Notice tone="neutral">
          <strong>Only uncommitted changes have shown this failure.</strong> The team hears of it once a
          commit has it.
        </Notice>
      )}
      {!failure.reproducible && !failure.shrinking && (
        <Notice tone="warn">
          <strong>This example does not fail every time.</strong>{' '}
          {reproduction.attempts > 0 &&
            `It failed in ${reproduction.failedAttempts} of ${reproduction.attempts} replays. `}
          Look for state that outlives a run, or for a use of the clock.
        </Notice>
      )}
    </>
  );
}

function Failure({ failure, askedFor }: { failure: FailureDetail; askedFor: string }): ReactNode {
  const { link, canTriage } = useProject();
  const exampleId = useParameter('example');
  const example = failure.examples.find(({ id }) => id === exampleId) ?? failure.examples[0];
  const details = (
    <>
      <span className="row">
        <StatusBadge failure={failure} />
        <TraitBadges failure={failure} />
      </span>
      <ProjectLink className="link" page="property" query={{ id: failure.property.id }}>
        <Text>{propertyName(failure.property)}</Text>
      </ProjectLink>
      <code>
        <Text code>{failure.property.file}</Text>
      </code>
    </>
  );
  const actions = canTriage && (
    <>
      <Triage failures={[failure]} />
      <Grouping failure={failure} />
    </>
  );
  return (
    <Page
      title={failureTitle(failure)}
      parent={{ href: link('failures'), label: 'Failures' }}
      details={details}
      actions={actions}
    >
      <Notices failure={failure} askedFor={askedFor} />
      <div className="failure-layout">
        <div className="failure-evidence stack">
          {example && <Evidence key={example.id} example={example} />}
          {failure.examples.length > 1 && <Examples examples={failure.examples} current={example} />}
          {failure.symptoms.length > 0 && (
            <Card title="Other symptoms of this cause" flush>
              <SymptomList failure={failure} className="divided small" />
            </Card>
          )}
        </div>
        <div className="failure-aside stack">
          <Verdicts failure={failure} />
          <Reproduce failure={failure} />
          <Details failure={failure} example={example} />
        </div>
        <div className="failure-activity">
          <Activity failure={failure} />
        </div>
      </div>
    </Page>
  );
}

function FailureById({ id }: { id: string }): ReactNode {
  const query = useProjectQuery('/failures/:failure', { failure: id });
  return (
    <LoadedPage title="Failure" query={query}>
      {(failure) => <Failure failure={failure} askedFor={id} />}
    </LoadedPage>
  );
}

export function FailurePage(): ReactNode {
  return <Identified what="failure" view={FailureById} />;
}

'use client';

import type { Estimate, PropertyDetail } from '@longcheck/protocol/api/properties';
import type { HealthWarning } from '@longcheck/protocol/search-report';
import type { ReactNode } from 'react';
import { Card, Stat, Stats } from '../../components/card.tsx';
import { Identified } from '../../components/identified.tsx';
import { Notice } from '../../components/notice.tsx';
import { LoadedPage, Page } from '../../components/page.tsx';
import { Empty } from '../../components/states.tsx';
import { Text } from '../../components/text.tsx';
import { useParameter } from '../../navigation/address.ts';
import { ProjectLink, useProject, useProjectQuery } from '../../shell/project.tsx';
import { formatCount, formatDuration, plural } from '../../text/format.ts';
import { CommitFilter } from '../commits/commit-filter.tsx';
import { CommitLink } from '../commits/commit-label.tsx';
import { FailureList } from '../failures/failure-summary.tsx';
import { Events, Outcomes, Samples, Sizes, Strategies, Targets } from './distributions.tsx';
import { ProgressCharts } from './progress-charts.tsx';
import { propertyName } from './property-name.ts';
import { PropertyBadges, runsPerSecond } from './property-table.tsx';

const WARNINGS: Record<HealthWarning['kind'], string> = {
  'impossible-filter': 'A filter lets nothing through.',
  'slow-generation': 'Inputs are slow to make.',
  'mostly-discarded': 'Most inputs are discarded.',
  'unstable-coverage': 'Coverage is unstable.',
  'generator-throws': 'An arbitrary throws.',
  'process-died': 'The test process died.',
  'unconfirmed-limit': 'A limit was reached only once.',
};
const FAILURES_SHOWN = 5;

function Outlook({ estimate }: { estimate: Estimate | null }): ReactNode {
  if (estimate === null) {
    return <p className="muted">There is no estimate until its first slice ends.</p>;
  }
  if (estimate.secondsToNext === null || estimate.chanceOfNew === 0) {
    return <p>Nothing: every input has been tried.</p>;
  }
  return (
    <div className="stack tight">
      <p>
        About <strong>1 run in {formatCount(1 / estimate.chanceOfNew)}</strong> would show something new: one
        find in the next <strong>{formatDuration(estimate.secondsToNext)}</strong> of search.
      </p>
      <p className="small muted">
        <strong>It assumes:</strong> {estimate.assumes}
      </p>
    </div>
  );
}

function OpenFailures({ property }: { property: string }): ReactNode {
  const list = useProjectQuery('/failures', { query: { property, limit: FAILURES_SHOWN } }).data;
  if (list === undefined || list.total === 0) {
    return null;
  }
  const all = (
    <ProjectLink className="link" page="failures" query={{ property, status: 'all' }}>
      All its failures
    </ProjectLink>
  );
  return (
    <Card title="Open failures" actions={all} flush>
      <FailureList failures={list.failures} />
    </Card>
  );
}

function Statistics({ property }: { property: PropertyDetail }): ReactNode {
  if (property.passed + property.discarded + property.failed === 0) {
    return (
      <Card flush>
        <Empty title="No statistics">
          They arrive when a slice ends, and are kept for as long as the project's settings say.
        </Empty>
      </Card>
    );
  }
  return (
    <>
      <ProgressCharts property={property} />
      <div className="halves">
        <div className="stack">
          <Outcomes property={property} />
          <Sizes property={property} />
          <Events property={property} />
        </div>
        <div className="stack">
          <Card title="What more time would find">
            <Outlook estimate={property.estimate} />
          </Card>
          <Targets property={property} />
          <Strategies property={property} />
        </div>
      </div>
      <Samples property={property} />
    </>
  );
}

function Property({ property }: { property: PropertyDetail }): ReactNode {
  const { link } = useProject();
  const { commit, otherNames } = property;
  const details = (
    <>
      <PropertyBadges property={property} />
      <code>
        <Text code>{property.file}</Text>
      </code>
      {commit && (
        <span>
          on <CommitLink id={commit.id} />
        </span>
      )}
      {otherNames.length > 0 && (
        <span>
          also known as <Text>{otherNames.map(propertyName).join(', ')}</Text>
        </span>
      )}
    </>
  );
  const actions = commit && (
    <>
      <CommitFilter />
      <ProjectLink className="button" page="source" query={{ commit: commit.id, property: property.id }}>
        Source it reaches
      </ProjectLink>
    </>
  );
  return (
    <Page
      title={propertyName(property)}
      parent={{ href: link('properties'), label: 'Properties' }}
      details={details}
      actions={actions}
    >
      {property.warnings.map(({ kind, message }, index) => (
        <Notice key={index} tone="warn">
          <strong>{WARNINGS[kind]}</strong> <Text>{message}</Text>
        </Notice>
      ))}
      <Stats>
        <Stat label="Runs" note={`in ${formatDuration(property.seconds)}`}>
          {formatCount(property.runs)}
        </Stat>
        <Stat label="Runs a second" note={`${plural(property.corpusSize, 'example')} in the corpus`}>
          {runsPerSecond(property)}
        </Stat>
        <Stat label="Lines reached" note={`${formatCount(property.baselineLines)} by plain runs`}>
          {formatCount(property.coveredLines)}
        </Stat>
        <Stat label="Branches reached" note={`${formatCount(property.baselineBranches)} by plain runs`}>
          {formatCount(property.coveredBranches)}
        </Stat>
      </Stats>
      <OpenFailures property={property.id} />
      <Statistics property={property} />
    </Page>
  );
}

function PropertyById({ id }: { id: string }): ReactNode {
  const query = useProjectQuery(
    '/properties/:property',
    { property: id, query: { commit: useParameter('commit') } },
    { keepPrevious: true },
  );
  return (
    <LoadedPage title="Property" query={query}>
      {(property) => <Property property={property} />}
    </LoadedPage>
  );
}

export function PropertyPage(): ReactNode {
  return <Identified what="property" view={PropertyById} />;
}

import type { PropertyResult } from '@longcheck/protocol/api/properties';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { Pager, usePage } from '../../components/pager.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { ProjectLink, useProjectQuery } from '../../shell/project.tsx';
import { formatCount, formatDuration, NO_VALUE, plural } from '../../text/format.ts';
import { propertyName } from './property-name.ts';

export function runsPerSecond({ runs, seconds }: PropertyResult): string {
  if (seconds === 0) {
    return NO_VALUE;
  }
  return runs / seconds < 10 ? (runs / seconds).toFixed(1) : formatCount(runs / seconds);
}

export function PropertyBadges({
  property: { failureCount, warnings, state },
}: {
  property: PropertyResult;
}): ReactNode {
  return (
    <>
      {failureCount > 0 && <Badge tone="bad">{plural(failureCount, 'failure')}</Badge>}
      {warnings.length > 0 && <Badge tone="warn">{plural(warnings.length, 'warning')}</Badge>}
      {state === 'exhausted' && <Badge tone="good">Every input tried</Badge>}
      {state === 'unhealthy' && <Badge tone="warn">Stopped</Badge>}
      {state === 'set-aside' && <Badge tone="bad">Set aside</Badge>}
    </>
  );
}

function columnsFor(commit: string | undefined): Column<PropertyResult>[] {
  return [
    {
      title: 'Property',
      main: true,
      cell: (property) => (
        <>
          <ProjectLink className="truncate strong" page="property" query={{ id: property.id, commit }}>
            <Text>{propertyName(property)}</Text>
          </ProjectLink>
          <span className="truncate muted">
            <Text>{property.file}</Text>
          </span>
        </>
      ),
    },
    {
      title: 'Findings',
      cell: (property) => (
        <span className="badges">
          <PropertyBadges property={property} />
        </span>
      ),
    },
    { title: 'Runs', align: 'end', cell: ({ runs }) => formatCount(runs) },
    { title: 'Time', align: 'end', wideOnly: true, cell: ({ seconds }) => formatDuration(seconds) },
    { title: 'Runs a second', align: 'end', wideOnly: true, cell: runsPerSecond },
    { title: 'Lines', align: 'end', wideOnly: true, cell: ({ coveredLines }) => formatCount(coveredLines) },
    {
      title: 'Beyond plain runs',
      align: 'end',
      wideOnly: true,
      cell: ({ coveredLines, baselineLines }) =>
        coveredLines > baselineLines ? (
          <span className="toned" data-tone="accent">
            +{formatCount(coveredLines - baselineLines)}
          </span>
        ) : (
          <span className="muted">{NO_VALUE}</span>
        ),
    },
  ];
}

export function PropertyList({ commit, q }: { commit: string | undefined; q?: string }): ReactNode {
  const list = useProjectQuery('/properties', { query: { commit, q, ...usePage() } }, { keepPrevious: true });
  const empty =
    q === undefined ? (
      <Empty title="No properties">
        Each <code>fc.assert</code> of an uploaded suite shows up here.
      </Empty>
    ) : (
      <Empty title="No property matches" />
    );
  return (
    <Card flush>
      <Loaded query={list}>
        {({ properties, total }) => (
          <>
            <Table
              label="Properties"
              rows={properties}
              rowKey={({ id }) => id}
              columns={columnsFor(commit)}
              empty={empty}
            />
            <Pager total={total} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

import type { CommitDetail } from '@longcheck/protocol/api/commits';
import type { ReactNode } from 'react';
import { Card } from '../../components/card.tsx';
import { Text } from '../../components/text.tsx';
import { ProjectLink } from '../../shell/project.tsx';
import { formatCount } from '../../text/format.ts';
import { propertyName } from '../properties/property-name.ts';

export function RemovedProperties({ commit }: { commit: CommitDetail }): ReactNode {
  const { properties, total } = commit.removedProperties;
  if (total === 0) {
    return null;
  }
  const more = total > properties.length && `And ${formatCount(total - properties.length)} more.`;
  return (
    <Card title={`Properties deleted or skipped (${formatCount(total)})`} flush footer={more}>
      <ul className="divided">
        {properties.map((property) => (
          <li key={property.id} className="row wrap">
            <ProjectLink
              className="link"
              page="property"
              query={{ id: property.id, commit: commit.previous?.id }}
            >
              <Text>{propertyName(property)}</Text>
            </ProjectLink>
            <code className="small muted">
              <Text code>{property.file}</Text>
            </code>
          </li>
        ))}
      </ul>
    </Card>
  );
}

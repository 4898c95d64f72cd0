import type { ReactNode } from 'react';
import { Filter } from '../../components/filters.tsx';
import { useProjectQuery } from '../../shell/project.tsx';
import { propertyName } from './property-name.ts';

export function PropertyFilter({ commit }: { commit?: string }): ReactNode {
  const list = useProjectQuery('/properties', { query: { commit } }, { everyMilliseconds: 0 });
  const options = list.data?.properties.map((property) => ({
    value: property.id,
    label: propertyName(property),
  }));
  return <Filter label="Property" parameter="property" unset="All properties" options={options ?? []} />;
}

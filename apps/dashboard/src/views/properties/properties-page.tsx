'use client';

import type { ReactNode } from 'react';
import { SearchBox } from '../../components/filters.tsx';
import { Page } from '../../components/page.tsx';
import { useParameter } from '../../navigation/address.ts';
import { CommitFilter } from '../commits/commit-filter.tsx';
import { PropertyList } from './property-table.tsx';

export function PropertiesPage(): ReactNode {
  return (
    <Page title="Properties">
      <div className="row filters" role="search">
        <SearchBox label="Search names and files" />
        <CommitFilter />
      </div>
      <PropertyList commit={useParameter('commit')} q={useParameter('q')} />
    </Page>
  );
}

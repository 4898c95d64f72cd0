'use client';

import type { ReactNode } from 'react';
import { Card } from '../../components/card.tsx';
import { SearchBox } from '../../components/filters.tsx';
import { Page } from '../../components/page.tsx';
import { Pager, usePage } from '../../components/pager.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { useParameter } from '../../navigation/address.ts';
import { ProjectLink, useProjectQuery } from '../../shell/project.tsx';
import { BranchFilter, CommitTable } from './commit-table.tsx';

export function CommitsPage(): ReactNode {
  const query = { branch: useParameter('branch'), q: useParameter('q'), ...usePage() };
  const list = useProjectQuery('/commits', { query }, { keepPrevious: true });
  const [head, base] = list.data?.commits ?? [];
  const actions = (
    <div className="row filters">
      <SearchBox label="Search commits" />
      <BranchFilter />
      {head && base && (
        <ProjectLink
          className="button"
          page="compare"
          query={{ base: head.previousCommit ?? base.id, head: head.id }}
        >
          Compare
        </ProjectLink>
      )}
    </div>
  );
  return (
    <Page title="Commits" actions={actions}>
      <Card flush>
        <Loaded query={list}>
          {({ commits, total }) => (
            <>
              {total === 0 && query.q !== undefined ? (
                <Empty title="No commit matches" />
              ) : (
                <CommitTable commits={commits} />
              )}
              <Pager total={total} />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

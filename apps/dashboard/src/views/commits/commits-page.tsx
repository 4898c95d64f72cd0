'use client';

import type { ReactNode } from 'react';
import { Card } from '../../components/card.tsx';
import { Page } from '../../components/page.tsx';
import { Pager, usePage } from '../../components/pager.tsx';
import { Loaded } from '../../components/states.tsx';
import { useParameter } from '../../navigation/address.ts';
import { ProjectLink, useProjectQuery } from '../../shell/project.tsx';
import { BranchFilter, CommitTable } from './commit-table.tsx';

export function CommitsPage(): ReactNode {
  const query = { branch: useParameter('branch'), ...usePage() };
  const list = useProjectQuery('/commits', { query }, { keepPrevious: true });
  const [head, base] = list.data?.commits ?? [];
  const actions = (
    <>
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
    </>
  );
  return (
    <Page title="Commits" actions={actions}>
      <Card flush>
        <Loaded query={list}>
          {({ commits, total }) => (
            <>
              <CommitTable commits={commits} />
              <Pager total={total} />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

'use client';

import type { ReactNode } from 'react';
import { Card } from '../../components/card.tsx';
import { Page } from '../../components/page.tsx';
import { Pager, usePage } from '../../components/pager.tsx';
import { Loaded } from '../../components/states.tsx';
import { useParameter } from '../../navigation/address.ts';
import { useProject, useProjectQuery } from '../../shell/project.tsx';
import { BranchFilter } from '../commits/commit-table.tsx';
import { CampaignProgress } from './campaign-progress.tsx';
import { CampaignTable } from './campaign-table.tsx';

export function CampaignsPage(): ReactNode {
  const branch = useParameter('branch');
  const active = useProject().overview.activeCampaigns.filter(
    (campaign) => branch === undefined || campaign.branch === branch,
  );
  const list = useProjectQuery('/campaigns', { query: { branch, ...usePage() } }, { keepPrevious: true });
  return (
    <Page title="Campaigns" actions={<BranchFilter />}>
      {active.map((campaign) => (
        <CampaignProgress key={campaign.id} campaign={campaign} />
      ))}
      <Card flush>
        <Loaded query={list}>
          {({ campaigns, total }) => (
            <>
              <CampaignTable campaigns={campaigns} />
              <Pager total={total} />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

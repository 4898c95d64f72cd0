'use client';

import type { Campaign } from '@longcheck/protocol/api/campaigns';
import type { ReactNode } from 'react';
import { Card, Stat, Stats } from '../../components/card.tsx';
import { Identified } from '../../components/identified.tsx';
import { Notice } from '../../components/notice.tsx';
import { LoadedPage, Page } from '../../components/page.tsx';
import { Pager, usePage } from '../../components/pager.tsx';
import { Loaded } from '../../components/states.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { ProjectLink, useProject, useProjectQuery } from '../../shell/project.tsx';
import { formatCount, formatDuration, plural } from '../../text/format.ts';
import { Branches, CommitLink, commitTitle } from '../commits/commit-label.tsx';
import { FailureChangeCards } from '../commits/failure-changes.tsx';
import { Problems } from '../commits/problems.tsx';
import { CampaignControls } from './campaign-controls.tsx';
import { BudgetMeter } from './campaign-progress.tsx';
import { CampaignBadge } from './campaign-state.tsx';
import { SliceTable } from './slice-table.tsx';

function Findings({ commit }: { commit: string }): ReactNode {
  return (
    <Loaded query={useProjectQuery('/commits/:commit', { commit })}>
      {({ changes, problems }) => (
        <>
          <FailureChangeCards changes={changes} />
          <Problems problems={problems} />
        </>
      )}
    </Loaded>
  );
}

function Slices({ campaign }: { campaign: string }): ReactNode {
  const list = useProjectQuery(
    '/campaigns/:campaign/slices',
    { campaign, query: usePage() },
    { keepPrevious: true },
  );
  return (
    <Card title="Slices" flush>
      <Loaded query={list}>
        {({ slices, total }) => (
          <>
            <SliceTable slices={slices} empty="No slices" />
            <Pager total={total} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

function CampaignView({ campaign }: { campaign: Campaign }): ReactNode {
  const { link } = useProject();
  const { commit, branch, state, reason, replacedBy, budgetSeconds, failureCount, slices } = campaign;
  const details = (
    <>
      <CampaignBadge campaign={campaign} />
      <CommitLink id={commit.id} />
      <Branches names={branch === null ? [] : [branch]} />
      <span>
        started <Time at={campaign.createdAt} />
      </span>
      <span>
        seed <code>{campaign.seed}</code>
      </span>
    </>
  );
  return (
    <Page
      title={commitTitle(commit)}
      parent={{ href: link('campaigns'), label: 'Campaigns' }}
      details={details}
      actions={<CampaignControls campaign={campaign} />}
    >
      {reason !== null && (
        <Notice tone={state === 'failed' ? 'bad' : 'neutral'}>
          <Text>{reason}</Text>
        </Notice>
      )}
      {replacedBy !== null && (
        <Notice tone="neutral">
          <ProjectLink className="link" page="campaign" query={{ id: replacedBy }}>
            A newer campaign
          </ProjectLink>{' '}
          took over its corpus.
        </Notice>
      )}
      {campaign.endedAt === null && <BudgetMeter campaign={campaign} />}
      <Stats>
        <Stat
          label="Searched"
          note={budgetSeconds === null ? 'until it is replaced' : `of ${formatDuration(budgetSeconds)}`}
        >
          {formatDuration(campaign.searchedSeconds)}
        </Stat>
        <Stat
          label="Runs"
          note={
            <ProjectLink className="link" page="properties" query={{ commit: commit.id }}>
              of {plural(campaign.propertyCount, 'property', 'properties')}
            </ProjectLink>
          }
        >
          {formatCount(campaign.runs)}
        </Stat>
        <Stat label="Failures" tone={failureCount > 0 ? 'bad' : undefined}>
          {formatCount(failureCount)}
        </Stat>
        <Stat label="Slices running" note={`${formatCount(slices.waiting)} waiting`}>
          {formatCount(slices.running)}
        </Stat>
      </Stats>
      <Findings commit={commit.id} />
      <Slices campaign={campaign.id} />
    </Page>
  );
}

function CampaignById({ id }: { id: string }): ReactNode {
  const query = useProjectQuery('/campaigns/:campaign', { campaign: id });
  return (
    <LoadedPage title="Campaign" query={query}>
      {(campaign) => <CampaignView campaign={campaign} />}
    </LoadedPage>
  );
}

export function CampaignPage(): ReactNode {
  return <Identified what="campaign" view={CampaignById} />;
}

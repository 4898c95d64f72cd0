import type { Campaign } from '@longcheck/protocol/api/campaigns';
import type { ReactNode } from 'react';
import { Meter } from '../../components/meter.tsx';
import { Text } from '../../components/text.tsx';
import { ProjectLink } from '../../shell/project.tsx';
import { plural } from '../../text/format.ts';
import { Branches, CommitLink, commitTitle } from '../commits/commit-label.tsx';
import { CampaignControls } from './campaign-controls.tsx';
import { CampaignBadge, timeSpent } from './campaign-state.tsx';

export function BudgetMeter({
  campaign: { state, searchedSeconds, budgetSeconds },
}: {
  campaign: Campaign;
}): ReactNode {
  return (
    budgetSeconds !== null && (
      <Meter
        parts={[{ tone: state === 'paused' ? 'warn' : 'accent', fraction: searchedSeconds / budgetSeconds }]}
      />
    )
  );
}

/** A running campaign, on the pages of its project and its commit. */
export function CampaignProgress({ campaign }: { campaign: Campaign }): ReactNode {
  const { id, commit, branch, runs, propertyCount, failureCount } = campaign;
  return (
    <section className="card card-body campaign" aria-label={`Campaign on ${commitTitle(commit)}`}>
      <div className="stack tight grow">
        <div className="row single">
          <CampaignBadge campaign={campaign} />
          <ProjectLink className="truncate strong" page="campaign" query={{ id }}>
            <Text>{commitTitle(commit)}</Text>
          </ProjectLink>
        </div>
        <BudgetMeter campaign={campaign} />
        <div className="page-details">
          <CommitLink id={commit.id} />
          <Branches names={branch === null ? [] : [branch]} />
          <span>{timeSpent(campaign)}</span>
          <span>
            {plural(runs, 'run')} of {plural(propertyCount, 'property', 'properties')}
          </span>
          <span>{plural(failureCount, 'failure')}</span>
        </div>
      </div>
      <div className="row">
        <CampaignControls campaign={campaign} />
      </div>
    </section>
  );
}

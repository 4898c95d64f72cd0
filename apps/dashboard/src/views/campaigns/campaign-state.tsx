import type { Campaign, CampaignState } from '@longcheck/protocol/api/campaigns';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import type { Tone } from '../../components/tone.ts';
import { formatDuration } from '../../text/format.ts';

const STATES: Record<CampaignState, { label: string; tone: Tone }> = {
  listing: { label: 'Finding properties', tone: 'accent' },
  searching: { label: 'Searching', tone: 'accent' },
  paused: { label: 'Paused', tone: 'warn' },
  finishing: { label: 'Finishing', tone: 'accent' },
  finished: { label: 'Finished', tone: 'neutral' },
  replaced: { label: 'Replaced', tone: 'neutral' },
  cancelled: { label: 'Cancelled', tone: 'neutral' },
  failed: { label: 'Could not search', tone: 'bad' },
};

export function CampaignBadge({ campaign }: { campaign: Campaign }): ReactNode {
  const { label, tone } = STATES[campaign.state];
  return (
    <Badge tone={tone} live={tone === 'accent'}>
      {label}
    </Badge>
  );
}

export function timeSpent({ searchedSeconds, budgetSeconds }: Campaign): string {
  const spent = formatDuration(searchedSeconds);
  return budgetSeconds === null ? `${spent}, until replaced` : `${spent} of ${formatDuration(budgetSeconds)}`;
}

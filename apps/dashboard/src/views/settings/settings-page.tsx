'use client';

import type { ReactNode } from 'react';
import { Page } from '../../components/page.tsx';
import { Tabs } from '../../components/tabs.tsx';
import { Text } from '../../components/text.tsx';
import { useChoice } from '../../navigation/address.ts';
import { useProject } from '../../shell/project.tsx';
import { Members } from '../teams/members.tsx';
import { GeneralSettings } from './general-settings.tsx';
import { Tokens } from './tokens.tsx';
import { Webhooks } from './webhooks.tsx';

const OPEN_TABS = { general: 'General', members: 'Members' };
const ALL_TABS = { ...OPEN_TABS, tokens: 'Tokens', webhooks: 'Webhooks' };

export function SettingsPage(): ReactNode {
  const { name, team, canAdminister } = useProject();
  const titles: Readonly<Record<string, string>> = canAdminister ? ALL_TABS : OPEN_TABS;
  const tab = useChoice('tab', titles) ?? 'general';
  const details = (
    <span>
      <Text>{`${name} belongs to the team ${team.name}.`}</Text>
      {!canAdminister && ' Only its administrators can change settings, tokens and webhooks.'}
    </span>
  );
  return (
    <Page title="Settings" details={details}>
      <Tabs label="Settings" parameter="tab" current={tab} titles={titles} />
      {tab === 'general' && <GeneralSettings />}
      {tab === 'members' && <Members team={team.id} canAdminister={canAdminister} />}
      {tab === 'tokens' && <Tokens />}
      {tab === 'webhooks' && <Webhooks />}
    </Page>
  );
}

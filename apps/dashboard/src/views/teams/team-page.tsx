'use client';

import type { ReactNode } from 'react';
import { MissingPage, Page } from '../../components/page.tsx';
import { Tabs } from '../../components/tabs.tsx';
import { useChoice, useParameter } from '../../navigation/address.ts';
import { useSession } from '../../shell/session.ts';
import { AuditLog } from './audit-log.tsx';
import { Members } from './members.tsx';

const TABS = { members: 'Members', audit: 'Audit log' };

export function TeamPage(): ReactNode {
  const id = useParameter('id');
  const tab = useChoice('tab', TABS) ?? 'members';
  const team = useSession().teams.find((candidate) => candidate.id === id);
  if (team === undefined) {
    return <MissingPage what="team" />;
  }
  const canAdminister = team.role === 'administrator';
  return (
    <Page title={team.name} parent={{ href: '/teams/', label: 'Teams' }}>
      {canAdminister && <Tabs label="Team" parameter="tab" current={tab} titles={TABS} />}
      {canAdminister && tab === 'audit' ? (
        <AuditLog title="Audit log" team={team.id} />
      ) : (
        <Members team={team.id} canAdminister={canAdminister} />
      )}
    </Page>
  );
}

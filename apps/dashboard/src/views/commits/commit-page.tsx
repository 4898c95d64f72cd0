'use client';

import type { CommitDetail } from '@longcheck/protocol/api/commits';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Card, Stat, Stats } from '../../components/card.tsx';
import { Identified } from '../../components/identified.tsx';
import { LoadedPage, Page } from '../../components/page.tsx';
import { Loaded } from '../../components/states.tsx';
import { Tabs } from '../../components/tabs.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import { useChoice } from '../../navigation/address.ts';
import { ProjectLink, useProject, useProjectQuery } from '../../shell/project.tsx';
import { formatCount, formatPercent, plural, share, shortCommit } from '../../text/format.ts';
import { CampaignTable } from '../campaigns/campaign-table.tsx';
import { CampaignProgress } from '../campaigns/campaign-progress.tsx';
import { PropertyList } from '../properties/property-table.tsx';
import { FileTable } from '../source/file-table.tsx';
import { Branches, CommitLink, commitTitle } from './commit-label.tsx';
import { CoverageChange, lineShare } from './coverage.tsx';
import { FailureChangeCards } from './failure-changes.tsx';
import { Problems } from './problems.tsx';
import { RemovedProperties } from './removed-properties.tsx';

const TABS = { failures: 'Failures', files: 'Coverage', properties: 'Properties', campaigns: 'Campaigns' };

function CommitStats({ commit }: { commit: CommitDetail }): ReactNode {
  const { changes, coverage, previous, changedLines, fixedOnBranch } = commit;
  const fixed = changes.fixed.total + fixedOnBranch.total;
  const againstPrevious = previous?.coverage && coverage && (
    <>
      <CoverageChange from={previous.coverage} to={coverage} /> since <CommitLink id={previous.id} />
    </>
  );
  return (
    <Stats>
      <Stat
        label="New failures"
        tone={changes.new.total > 0 ? 'bad' : undefined}
        note={`${formatCount(changes.stillFailing.total)} still failing`}
      >
        {formatCount(changes.new.total)}
      </Stat>
      <Stat
        label="Fixed"
        tone={fixed > 0 ? 'good' : undefined}
        note={fixedOnBranch.total > 0 && `${formatCount(fixedOnBranch.total)} on its branch only`}
      >
        {formatCount(fixed)}
      </Stat>
      <Stat
        label="Line coverage"
        note={
          againstPrevious ??
          (coverage && `${formatCount(coverage.coveredLines)} of ${plural(coverage.lines, 'line')}`)
        }
      >
        {formatPercent(lineShare(coverage))}
      </Stat>
      <Stat
        label="Changed lines covered"
        note={
          changedLines.lines === 0
            ? 'None that can be covered'
            : `${formatCount(changedLines.coveredLines)} of ${formatCount(changedLines.lines)}`
        }
      >
        {formatPercent(share(changedLines.coveredLines, changedLines.lines))}
      </Stat>
    </Stats>
  );
}

function Files({ commit }: { commit: string }): ReactNode {
  const coverage = useProjectQuery('/commits/:commit/coverage', { commit });
  return (
    <Card flush>
      <Loaded query={coverage}>{({ files }) => <FileTable commit={commit} files={files} />}</Loaded>
    </Card>
  );
}

function Commit({ commit }: { commit: CommitDetail }): ReactNode {
  const { link } = useProject();
  const tab = useChoice('tab', TABS) ?? 'failures';
  const details = (
    <>
      <code title={commit.sha}>{shortCommit(commit.id)}</code>
      {commit.dirty && <Badge tone="warn">With uncommitted changes</Badge>}
      <Branches names={commit.branches} />
      {commit.author !== '' && (
        <span>
          <Text>{commit.author}</Text>
        </span>
      )}
      <Time at={commit.committedAt} />
    </>
  );
  const actions = (
    <>
      <ProjectLink
        className="button"
        page="compare"
        query={{ base: commit.previousCommit ?? undefined, head: commit.id }}
      >
        Compare
      </ProjectLink>
      <ProjectLink className="button" page="source" query={{ commit: commit.id }}>
        Browse source
      </ProjectLink>
    </>
  );
  return (
    <Page
      title={commitTitle(commit)}
      parent={{ href: link('commits'), label: 'Commits' }}
      details={details}
      actions={actions}
    >
      <CommitStats commit={commit} />
      {commit.campaigns
        .filter((campaign) => campaign.endedAt === null)
        .map((campaign) => (
          <CampaignProgress key={campaign.id} campaign={campaign} />
        ))}
      <Tabs label="Commit" parameter="tab" current={tab} titles={TABS} />
      {tab === 'failures' && (
        <>
          <FailureChangeCards changes={{ ...commit.changes, fixedOnBranch: commit.fixedOnBranch }} />
          <RemovedProperties commit={commit} />
          <Problems problems={commit.problems} />
        </>
      )}
      {tab === 'files' && <Files commit={commit.id} />}
      {tab === 'properties' && <PropertyList commit={commit.id} />}
      {tab === 'campaigns' && (
        <Card flush>
          <CampaignTable campaigns={commit.campaigns} />
        </Card>
      )}
    </Page>
  );
}

function CommitById({ id }: { id: string }): ReactNode {
  const query = useProjectQuery('/commits/:commit', { commit: id });
  return (
    <LoadedPage title="Commit" query={query}>
      {(commit) => <Commit commit={commit} />}
    </LoadedPage>
  );
}

export function CommitPage(): ReactNode {
  return <Identified what="commit" view={CommitById} />;
}

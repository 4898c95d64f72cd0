'use client';

import type { Overview } from '@longcheck/protocol/api/commits';
import type { ReactNode } from 'react';
import { Card, Stat, Stats } from '../../components/card.tsx';
import { Notice } from '../../components/notice.tsx';
import { Page } from '../../components/page.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { useParameter } from '../../navigation/address.ts';
import { ProjectLink, useProject, useProjectQuery } from '../../shell/project.tsx';
import { formatCount, formatPercent, plural, share } from '../../text/format.ts';
import { CampaignProgress } from '../campaigns/campaign-progress.tsx';
import { CommitLink } from '../commits/commit-label.tsx';
import { BranchFilter, CommitTable } from '../commits/commit-table.tsx';
import { lineShare } from '../commits/coverage.tsx';
import { FailureList } from '../failures/failure-summary.tsx';
import { FirstUpload } from './first-upload.tsx';
import { Trends } from './trends.tsx';

/** What fits on one screen with the charts. Both cards link to the whole list. */
const ROWS = 5;

interface BranchProps {
  overview: Overview;
  branch: string | undefined;
}

function Figures({ overview: { failures, commits }, branch }: BranchProps): ReactNode {
  const coverage = commits.findLast((commit) => commit.coverage !== null)?.coverage;
  const count = (status: 'open' | 'fixed', value: number): ReactNode => (
    <ProjectLink page="failures" query={{ status, branch }} aria-label={plural(value, `${status} failure`)}>
      {formatCount(value)}
    </ProjectLink>
  );
  return (
    <Stats>
      <Stat
        label="Open failures"
        tone={failures.open > 0 ? 'bad' : undefined}
        note={failures.muted > 0 ? `and ${formatCount(failures.muted)} muted` : 'none muted'}
      >
        {count('open', failures.open)}
      </Stat>
      <Stat label="New" note="in the last day">
        {formatCount(failures.new)}
      </Stat>
      <Stat label="Fixed" note="in all">
        {count('fixed', failures.fixed)}
      </Stat>
      <Stat
        label="Line coverage"
        note={coverage && `${formatPercent(share(coverage.baselineLines, coverage.lines))} by plain runs`}
      >
        {formatPercent(lineShare(coverage))}
      </Stat>
    </Stats>
  );
}

function OpenFailures({ branch }: { branch: string | undefined }): ReactNode {
  const list = useProjectQuery('/failures', { query: { branch, grouped: 'true', limit: ROWS } });
  const all = (
    <ProjectLink className="link" page="failures" query={{ branch }}>
      Triage failures
    </ProjectLink>
  );
  return (
    <Card title="Open failures" actions={all} flush>
      <Loaded query={list}>
        {({ failures }) =>
          failures.length === 0 ? (
            <Empty title="No open failures" />
          ) : (
            <FailureList grouped failures={failures} />
          )
        }
      </Loaded>
    </Card>
  );
}

function LatestCommits({ branch }: { branch: string | undefined }): ReactNode {
  // Some more than are shown, as a row's change in coverage needs its previous commit.
  const list = useProjectQuery('/commits', { query: { branch, limit: 3 * ROWS } });
  const all = (
    <ProjectLink className="link" page="commits" query={{ branch }}>
      All commits
    </ProjectLink>
  );
  return (
    <Card title="Latest commits" actions={all} flush>
      <Loaded query={list}>{({ commits }) => <CommitTable commits={commits} limit={ROWS} />}</Loaded>
    </Card>
  );
}

/** Without this, a suite that stopped loading would look like one with no failures. */
function UnsearchedFiles({ commit }: { commit: string }): ReactNode {
  const problems = useProjectQuery('/commits/:commit', { commit }).data?.problems ?? [];
  const files = new Set(problems.filter(({ kind }) => kind !== 'unsearchable').map(({ file }) => file));
  return (
    files.size > 0 && (
      <Notice tone="warn">
        {plural(files.size, 'test file')} could not be searched. The output is on the page of{' '}
        <CommitLink id={commit} />.
      </Notice>
    )
  );
}

function Dashboard({ overview, branch }: BranchProps): ReactNode {
  const { commits, activeCampaigns, defaultBranch } = overview;
  const latest = commits.at(-1);
  return (
    <>
      {latest && <UnsearchedFiles commit={latest.id} />}
      <Figures overview={overview} branch={branch} />
      {activeCampaigns.map((campaign) => (
        <CampaignProgress key={campaign.id} campaign={campaign} />
      ))}
      <OpenFailures branch={branch} />
      {latest && <Trends commits={commits} branch={branch ?? defaultBranch} />}
      <LatestCommits branch={branch} />
    </>
  );
}

export function OverviewPage(): ReactNode {
  const { name, overview: whole } = useProject();
  const branch = useParameter('branch');
  const query = useProjectQuery('/overview', { query: { branch } }, { keepPrevious: true });
  if (whole.commits.length + whole.branches.length + whole.activeCampaigns.length === 0) {
    return (
      <Page title={name}>
        <FirstUpload />
        {whole.failures.open > 0 && <OpenFailures branch={undefined} />}
      </Page>
    );
  }
  return (
    <Page title={name} actions={<BranchFilter />}>
      <Loaded query={query}>{(overview) => <Dashboard overview={overview} branch={branch} />}</Loaded>
    </Page>
  );
}

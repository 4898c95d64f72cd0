'use client';

import type { FileCoverage } from '@longcheck/protocol/api/coverage';
import type { ReactNode } from 'react';
import { Card } from '../../components/card.tsx';
import { Page } from '../../components/page.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Text } from '../../components/text.tsx';
import { useParameter } from '../../navigation/address.ts';
import { useProject, useProjectQuery } from '../../shell/project.tsx';
import { formatCount, formatPercent, plural } from '../../text/format.ts';
import { MAX_WHOLE_LINES } from '../../text/source-blocks.ts';
import { CommitFilter } from '../commits/commit-filter.tsx';
import { CommitLink } from '../commits/commit-label.tsx';
import { CoverageMeter, lineShare } from '../commits/coverage.tsx';
import { PropertyFilter } from '../properties/property-filter.tsx';
import { FileTable } from './file-table.tsx';
import { FileTree } from './file-tree.tsx';
import { SourceFile } from './source-file.tsx';

/** Each answer about a large file is megabytes. */
const LARGE_FILE_MILLISECONDS = 30_000;

function File({
  commit,
  path,
  totals,
}: {
  commit: string;
  path: string;
  totals: FileCoverage | undefined;
}): ReactNode {
  const query = { path, property: useParameter('property') };
  const pace = (totals?.lines ?? 0) > MAX_WHOLE_LINES && { everyMilliseconds: LARGE_FILE_MILLISECONDS };
  const source = useProjectQuery(
    '/commits/:commit/source',
    { commit, query },
    { keepPrevious: true, ...pace },
  );
  const title = (
    <code>
      <Text code>{path}</Text>
    </code>
  );
  return (
    <Card title={title} actions={totals && <CoverageMeter totals={totals} />} flush>
      <Loaded query={source}>{(loaded) => <SourceFile commit={commit} source={loaded} />}</Loaded>
    </Card>
  );
}

function SourceOf({ commit }: { commit: string }): ReactNode {
  const path = useParameter('path');
  const query = { property: useParameter('property') };
  const coverage = useProjectQuery('/commits/:commit/coverage', { commit, query }, { keepPrevious: true });
  const totals = coverage.data?.totals;
  const details = (
    <span>
      {totals &&
        totals.lines > 0 &&
        `${formatPercent(lineShare(totals))} of ${plural(totals.lines, 'line')} covered, ${formatCount(totals.coveredLines - totals.baselineLines)} only by the search, `}
      on <CommitLink id={commit} />
    </span>
  );
  const actions = (
    <div className="row filters">
      <PropertyFilter commit={commit} />
      <CommitFilter />
    </div>
  );
  return (
    <Page title="Source" details={details} actions={actions}>
      <Loaded query={coverage}>
        {({ files }) => (
          <div className="source-layout">
            <FileTree files={files} />
            {path === undefined ? (
              <Card flush>
                <FileTable commit={commit} files={files} />
              </Card>
            ) : (
              <File
                key={path}
                commit={commit}
                path={path}
                totals={files.find((file) => file.path === path)}
              />
            )}
          </div>
        )}
      </Loaded>
    </Page>
  );
}

export function SourcePage(): ReactNode {
  const { commits } = useProject().overview;
  const commit =
    useParameter('commit') ?? (commits.findLast(({ coverage }) => coverage !== null) ?? commits.at(-1))?.id;
  if (commit === undefined) {
    return (
      <Page title="Source" actions={<CommitFilter unset="Choose a commit" />}>
        <Card flush>
          <Empty title="Nothing has been uploaded from the default branch" />
        </Card>
      </Page>
    );
  }
  return <SourceOf commit={commit} />;
}

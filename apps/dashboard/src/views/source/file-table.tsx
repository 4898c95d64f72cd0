import type { FileCoverage } from '@longcheck/protocol/api/coverage';
import type { ReactNode } from 'react';
import { Pager, usePage } from '../../components/pager.tsx';
import { Empty } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { useParameter } from '../../navigation/address.ts';
import { ProjectLink } from '../../shell/project.tsx';
import { formatCount, formatPercent, NO_VALUE, share } from '../../text/format.ts';
import { CoverageMeter } from '../commits/coverage.tsx';

export function SourceLink({ commit, path }: { commit: string; path: string }): ReactNode {
  return (
    <ProjectLink
      className="truncate mono"
      page="source"
      query={{ commit, property: useParameter('property'), path }}
    >
      <Text code>{path}</Text>
    </ProjectLink>
  );
}

function countOrNothing(count: number): string {
  return count > 0 ? formatCount(count) : NO_VALUE;
}

/** Files that the commit changed come first. */
export function FileTable({ commit, files }: { commit: string; files: readonly FileCoverage[] }): ReactNode {
  const { limit, offset } = usePage();
  const rows = files
    .toSorted((a, b) => Math.sign(b.changedLines) - Math.sign(a.changedLines))
    .slice(offset, offset + limit);
  const columns: Column<FileCoverage>[] = [
    { title: 'File', main: true, cell: ({ path }) => <SourceLink commit={commit} path={path} /> },
    {
      title: 'Changed lines',
      align: 'end',
      wideOnly: true,
      cell: (file) =>
        file.changedLines > 0 ? `${file.coveredChangedLines} of ${file.changedLines} covered` : NO_VALUE,
    },
    {
      title: 'Only by search',
      align: 'end',
      wideOnly: true,
      cell: (file) => countOrNothing(file.coveredLines - file.baselineLines),
    },
    { title: 'Missed', align: 'end', cell: (file) => countOrNothing(file.lines - file.coveredLines) },
    {
      title: 'Branches',
      align: 'end',
      wideOnly: true,
      cell: (file) => formatPercent(share(file.coveredBranches, file.branches)),
    },
    { title: 'Lines', align: 'end', cell: (file) => <CoverageMeter totals={file} /> },
  ];
  const empty = (
    <Empty title="No coverage">
      It arrives when a slice ends, and is kept for as long as the project's settings say.
    </Empty>
  );
  return (
    <>
      <Table label="Files" rows={rows} rowKey={({ path }) => path} columns={columns} empty={empty} />
      <Pager total={files.length} />
    </>
  );
}

import type { SliceSummary } from '@longcheck/protocol/api/campaigns';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Empty } from '../../components/states.tsx';
import { Table, type Column } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import type { Tone } from '../../components/tone.ts';
import { capitalize, formatDuration, NO_VALUE } from '../../text/format.ts';

const TONES: Record<SliceSummary['state'], Tone> = {
  waiting: 'warn',
  running: 'accent',
  done: 'neutral',
  failed: 'bad',
  cancelled: 'neutral',
};
const PURPOSES: Record<SliceSummary['purpose'], string> = {
  list: 'Find properties',
  replay: 'Replay',
  search: 'Search',
  probe: 'Try on a commit',
};

const COLUMNS: Column<SliceSummary>[] = [
  {
    title: 'State',
    cell: ({ state }) => (
      <Badge tone={TONES[state]} live={state === 'running'}>
        {capitalize(state)}
      </Badge>
    ),
  },
  {
    title: 'Test file',
    main: true,
    cell: ({ file, error, attempts }) => (
      <>
        <code className="truncate">
          <Text code>{file}</Text>
        </code>
        {error !== null && (
          <span className="prose muted">
            Attempt {attempts}: <Text>{error}</Text>
          </span>
        )}
      </>
    ),
  },
  { title: 'Job', cell: ({ purpose }) => PURPOSES[purpose] },
  {
    title: 'Seed',
    align: 'end',
    wideOnly: true,
    cell: ({ purpose, seed }) => (purpose === 'search' ? <code>{seed}</code> : NO_VALUE),
  },
  {
    title: 'Worker',
    wideOnly: true,
    cell: ({ worker }) => (
      <span className="truncate narrow">
        <Text>{worker ?? NO_VALUE}</Text>
      </span>
    ),
  },
  {
    title: 'Searched',
    align: 'end',
    wideOnly: true,
    cell: ({ searchedSeconds }) => (searchedSeconds > 0 ? formatDuration(searchedSeconds) : NO_VALUE),
  },
  { title: 'Started', align: 'end', wideOnly: true, cell: ({ startedAt }) => <Time at={startedAt} /> },
];

export function SliceTable({ slices, empty }: { slices: readonly SliceSummary[]; empty: string }): ReactNode {
  return (
    <Table
      label="Slices"
      rows={slices}
      rowKey={({ id }) => id}
      columns={COLUMNS}
      empty={<Empty title={empty} />}
    />
  );
}

import type { PropertyDetail } from '@longcheck/protocol/api/properties';
import type { Sample } from '@longcheck/protocol/search-report';
import { useState, type ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Bars, LegendEntry, Meter } from '../../components/meter.tsx';
import { InlinePrinted, Printed } from '../../components/printed.tsx';
import { Empty } from '../../components/states.tsx';
import { Table } from '../../components/table.tsx';
import { Text } from '../../components/text.tsx';
import type { Tone } from '../../components/tone.ts';
import { capitalize, formatCount, formatPercent, share } from '../../text/format.ts';

interface Props {
  property: PropertyDetail;
}

const STATUS_TONES: Record<Sample['status'], Tone> = { passed: 'good', discarded: 'warn', failed: 'bad' };
const STATUSES = ['passed', 'discarded', 'failed'] as const;
const FIRST_ROWS = 12;

/** The first rows of a long list, and a button for the rest. */
function useFirstRows<Row>(rows: readonly Row[]): [readonly Row[], ReactNode] {
  const [all, setAll] = useState(false);
  if (all || rows.length <= FIRST_ROWS) {
    return [rows, undefined];
  }
  const more = (
    <Button variant="quiet" onClick={() => setAll(true)}>
      Show all {formatCount(rows.length)}
    </Button>
  );
  return [rows.slice(0, FIRST_ROWS), more];
}

function totalRuns(property: PropertyDetail): number {
  return property.passed + property.discarded + property.failed;
}

export function Outcomes({ property }: Props): ReactNode {
  const shares = STATUSES.map((status) => ({
    status,
    tone: STATUS_TONES[status],
    fraction: share(property[status], totalRuns(property)) ?? 0,
  }));
  return (
    <Card title="Outcomes">
      <div className="stack tight">
        <Meter parts={shares} />
        <div className="legend">
          {shares.map(({ status, tone, fraction }) => (
            <LegendEntry key={status} tone={tone}>
              {capitalize(status)} <strong>{formatPercent(fraction)}</strong> ({formatCount(property[status])}
              )
            </LegendEntry>
          ))}
        </div>
      </div>
    </Card>
  );
}

export function Events({ property }: Props): ReactNode {
  const [events, more] = useFirstRows(property.events.toSorted((a, b) => b.runs - a.runs));
  return (
    <Card title="Events" footer={more}>
      {events.length === 0 ? (
        <Empty title="No events">
          Call <code>event('label')</code> in the property to see how often a case comes up.
        </Empty>
      ) : (
        <Bars rows={events.map(({ label, runs }) => ({ label, count: runs }))} total={totalRuns(property)} />
      )}
    </Card>
  );
}

export function Sizes({ property: { sizes } }: Props): ReactNode {
  const rows = sizes.map((count, index) => {
    const least = 2 ** index - 1;
    return { label: index === 0 ? '0' : `${formatCount(least)}–${formatCount(2 * least)}`, count };
  });
  const used = rows.slice(
    sizes.findIndex((count) => count > 0),
    sizes.findLastIndex((count) => count > 0) + 1,
  );
  return (
    <Card title="Input size, in choices">
      <Bars rows={used} total={sizes.reduce((sum, count) => sum + count, 0)} />
    </Card>
  );
}

export function Targets({ property: { targets } }: Props): ReactNode {
  const empty = (
    <Empty title="No targets">
      Call <code>target(score)</code> in the property, and the search climbs that score.
    </Empty>
  );
  return (
    <Card title="Best targets" flush>
      <Table
        label="Best targets"
        rows={targets}
        empty={empty}
        columns={[
          {
            title: 'Target and its best input',
            main: true,
            cell: ({ label, printed }) => (
              <>
                <span className="truncate strong">
                  <Text code>{label || 'No label'}</Text>
                </span>
                <InlinePrinted printed={printed} />
              </>
            ),
          },
          { title: 'Score', align: 'end', cell: ({ score }) => Number(score.toPrecision(8)) },
        ]}
      />
    </Card>
  );
}

export function Strategies({ property }: Props): ReactNode {
  const [strategies, more] = useFirstRows(
    property.strategies.toSorted((a, b) => b.finds - a.finds || b.runs - a.runs),
  );
  return (
    <Card title="How inputs were made" flush footer={more}>
      <Table
        label="Strategies"
        rows={strategies}
        columns={[
          {
            title: 'Strategy',
            main: true,
            cell: ({ name }) => (
              <code className="truncate">
                <Text code>{name}</Text>
              </code>
            ),
          },
          { title: 'Runs', align: 'end', cell: ({ runs }) => formatCount(runs) },
          { title: 'Finds', align: 'end', cell: ({ finds }) => formatCount(finds) },
        ]}
      />
    </Card>
  );
}

function SampleRow({ sample }: { sample: Sample }): ReactNode {
  const [open, setOpen] = useState(false);
  const traits = [
    sample.strategy,
    ...sample.events,
    ...sample.targets.map(({ label, score }) => `${label || 'target'}: ${score}`),
  ];
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary className="row single spread">
        <InlinePrinted printed={sample.printed} />
        <Badge tone={STATUS_TONES[sample.status]}>{capitalize(sample.status)}</Badge>
      </summary>
      {open && (
        <div className="inset">
          <Printed printed={sample.printed} />
          <p className="card-footer wrap">
            <Text code>{traits.join(' · ')}</Text>
          </p>
        </div>
      )}
    </details>
  );
}

export function Samples({ property }: Props): ReactNode {
  const [samples, more] = useFirstRows(property.samples);
  return (
    <Card title="Sample inputs" flush footer={more}>
      {samples.length === 0 && <Empty title="No samples yet" />}
      <ul className="divided dense">
        {samples.map((sample, index) => (
          <li key={index}>
            <SampleRow sample={sample} />
          </li>
        ))}
      </ul>
    </Card>
  );
}

import type { Failure } from '@longcheck/protocol/api/failures';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Button } from '../../components/button.tsx';
import { useShortcuts } from '../../navigation/shortcuts.ts';
import { useProject } from '../../shell/project.tsx';
import { plural } from '../../text/format.ts';
import { FailureSummary } from './failure-summary.tsx';
import { failureTitle } from './labels.tsx';
import { MergeSelected } from './merge-selected.tsx';
import { Triage } from './triage.tsx';

interface InboxProps {
  failures: readonly Failure[];
  total: number;
  /** Whether the server stopped counting at `total`. */
  more: boolean;
  empty: ReactNode;
}

export function Inbox({ failures, total, more, empty }: InboxProps): ReactNode {
  const { canTriage } = useProject();
  const list = useRef<HTMLUListElement>(null);
  const [selectedIds, setSelectedIds] = useState<readonly string[]>([]);
  const [merging, setMerging] = useState(false);
  const [cursor, setCursor] = useState<{ id: string; index: number }>();

  // The cursor follows its failure as the list changes. When that one leaves, it is on the one that took its place.
  const current =
    cursor && (failures.find(({ id }) => id === cursor.id) ?? failures[cursor.index] ?? failures.at(-1));
  const selected = failures.filter(({ id }) => selectedIds.includes(id));
  const allSelected = selected.length > 0 && selected.length === failures.length;

  function toggle(id: string): void {
    setSelectedIds(
      selectedIds.includes(id) ? selectedIds.filter((other) => other !== id) : [...selectedIds, id],
    );
  }

  function linkAt(index: number): HTMLAnchorElement | null | undefined {
    return list.current?.children[index]?.querySelector('a');
  }

  const position = current ? failures.indexOf(current) : -1;
  useEffect(() => {
    // The row that had the focus has left the list, and Enter should open the one that the cursor is on now.
    if (document.activeElement === document.body && cursor?.id !== current?.id) {
      linkAt(position)?.focus({ preventScroll: true });
    }
  });
  useShortcuts({
    j: () => linkAt(Math.min(position + 1, failures.length - 1))?.focus(),
    k: () => linkAt(Math.max(0, position - 1))?.focus(),
    x: current && canTriage ? () => toggle(current.id) : undefined,
    Escape: () => setSelectedIds([]),
  });

  return (
    <>
      <div className="card-header inbox-bar">
        {canTriage && (
          <input
            type="checkbox"
            aria-label="Select all on this page"
            checked={allSelected}
            disabled={failures.length === 0}
            onChange={() => setSelectedIds(allSelected ? [] : failures.map(({ id }) => id))}
          />
        )}
        <span className="grow small muted nowrap" role="status">
          {selected.length > 0
            ? `${selected.length} selected`
            : `${more ? 'More than ' : ''}${plural(total, 'failure')}`}
        </span>
        {canTriage && (
          <div className="row">
            <Triage
              failures={selected.length === 0 && current ? [current] : selected}
              withSymptoms
              onDone={() => setSelectedIds([])}
            />
            <Button disabled={selected.length < 2} onClick={() => setMerging(true)}>
              Merge
            </Button>
          </div>
        )}
      </div>
      {failures.length === 0 && empty}
      <ul ref={list} className="divided" aria-label="Failures">
        {failures.map((failure, index) => (
          <li
            key={failure.id}
            className="failure-row"
            data-current={failure === current || undefined}
            onFocus={() => setCursor({ id: failure.id, index })}
          >
            {canTriage && (
              <input
                type="checkbox"
                aria-label={`Select ${failureTitle(failure)}`}
                checked={selected.includes(failure)}
                onChange={() => toggle(failure.id)}
              />
            )}
            <FailureSummary failure={failure} grouped />
          </li>
        ))}
      </ul>
      {merging && (
        <MergeSelected
          failures={selected}
          onMerged={() => setSelectedIds([])}
          onClose={() => setMerging(false)}
        />
      )}
    </>
  );
}

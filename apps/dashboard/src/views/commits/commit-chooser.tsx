import { useState, type ReactNode } from 'react';
import { Button } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { MAX_SEARCH_CHARACTERS } from '../../components/filters.tsx';
import { Empty, Loaded } from '../../components/states.tsx';
import { Text } from '../../components/text.tsx';
import { useProjectQuery } from '../../shell/project.tsx';
import { formatCount } from '../../text/format.ts';
import { CommitByline, commitTitle } from './commit-label.tsx';

const PAGE_SIZE = 20;

interface CommitChooserProps {
  title: string;
  chosen: string | undefined;
  onChoose: (id: string | undefined) => void;
  onClose: () => void;
}

/** Searches and pages through every commit of the project. */
export function CommitChooser({ title, chosen, onChoose, onClose }: CommitChooserProps): ReactNode {
  const [{ q, offset }, setWanted] = useState({ q: '', offset: 0 });
  const query = { q: q.trim() || undefined, offset, limit: PAGE_SIZE };
  const list = useProjectQuery('/commits', { query }, { everyMilliseconds: 0, keepPrevious: true });
  const total = list.data?.total ?? 0;
  return (
    <Dialog title={title} onClose={onClose}>
      <input
        className="input"
        type="search"
        aria-label="Search commits"
        placeholder="Hash, message, author or branch"
        maxLength={MAX_SEARCH_CHARACTERS}
        onChange={(event) => setWanted({ q: event.target.value, offset: 0 })}
      />
      <div key={offset} className="inset chooser">
        <Loaded query={list}>
          {({ commits }) =>
            commits.length === 0 ? (
              <Empty title="No commit matches" />
            ) : (
              <ul aria-label="Commits">
                {commits.map((commit) => (
                  <li key={commit.id}>
                    <button
                      type="button"
                      aria-current={commit.id === chosen || undefined}
                      onClick={() => onChoose(commit.id)}
                    >
                      <span className="truncate strong">
                        <Text>{commitTitle(commit)}</Text>
                      </span>
                      <CommitByline commit={commit} />
                    </button>
                  </li>
                ))}
              </ul>
            )
          }
        </Loaded>
      </div>
      {total > PAGE_SIZE && (
        <div className="row spread small muted">
          {formatCount(offset + 1)} to {formatCount(Math.min(offset + PAGE_SIZE, total))} of{' '}
          {formatCount(total)}
          <span className="row">
            <Button disabled={offset === 0} onClick={() => setWanted({ q, offset: offset - PAGE_SIZE })}>
              Newer
            </Button>
            <Button
              disabled={offset + PAGE_SIZE >= total}
              onClick={() => setWanted({ q, offset: offset + PAGE_SIZE })}
            >
              Older
            </Button>
          </span>
        </div>
      )}
      <div className="dialog-actions">
        {chosen !== undefined && <Button onClick={() => onChoose(undefined)}>Clear the choice</Button>}
        <Button onClick={onClose}>Cancel</Button>
      </div>
    </Dialog>
  );
}

import { useState, type ReactNode } from 'react';
import { Icon } from '../../components/icon.tsx';
import { Text } from '../../components/text.tsx';
import { useParameter } from '../../navigation/address.ts';
import { QueryLink } from '../../navigation/link.tsx';
import { formatPercent, share } from '../../text/format.ts';
import { entriesOf, type TreeEntry } from './folders.ts';

/** A project with no more files than this shows them all at once. */
const SMALL_PROJECT_FILES = 40;

interface LevelProps {
  folder: string;
  files: NonNullable<TreeEntry['files']>;
  unfolded: boolean;
}

function EntryLabel({ entry }: { entry: TreeEntry }): ReactNode {
  return (
    <>
      <span className="truncate grow">
        <Text code>{entry.name}</Text>
      </span>
      <span className="muted">{formatPercent(share(entry.coveredLines, entry.lines))}</span>
    </>
  );
}

function Folder({ entry, files, unfolded }: Omit<LevelProps, 'folder'> & { entry: TreeEntry }): ReactNode {
  const holdsCurrent = useParameter('path')?.startsWith(entry.path) ?? false;
  const [toggled, setToggled] = useState<boolean>();
  const open = toggled ?? (unfolded || holdsCurrent);
  return (
    <details open={open} onToggle={(event) => setToggled(event.currentTarget.open)}>
      <summary>
        <Icon name="next" />
        <EntryLabel entry={entry} />
      </summary>
      {open && <Level folder={entry.path} files={files} unfolded={unfolded} />}
    </details>
  );
}

function Level({ folder, files, unfolded }: LevelProps): ReactNode {
  const current = useParameter('path');
  return (
    <ul>
      {entriesOf(folder, files).map((entry) => (
        <li key={entry.path}>
          {entry.files ? (
            <Folder entry={entry} files={entry.files} unfolded={unfolded} />
          ) : (
            <QueryLink
              changes={{ path: entry.path, line: undefined }}
              aria-current={entry.path === current ? 'page' : undefined}
            >
              <EntryLabel entry={entry} />
            </QueryLink>
          )}
        </li>
      ))}
    </ul>
  );
}

export function FileTree({ files }: Pick<LevelProps, 'files'>): ReactNode {
  return (
    <nav className="card file-tree" aria-label="Files">
      <QueryLink
        changes={{ path: undefined, line: undefined }}
        aria-current={useParameter('path') ? undefined : 'page'}
      >
        All files
      </QueryLink>
      <Level folder="" files={files} unfolded={files.length <= SMALL_PROJECT_FILES} />
    </nav>
  );
}

import { useState, type ReactNode } from 'react';
import { changeQuery, useParameter } from '../../navigation/address.ts';
import { useProjectQuery } from '../../shell/project.tsx';
import { shortCommit } from '../../text/format.ts';
import { plainText } from '../../text/hidden-characters.ts';
import { CommitChooser } from './commit-chooser.tsx';

interface CommitFilterProps {
  label?: string;
  parameter?: string;
  unset?: string;
}

/** Chooses any of the project's commits, as a query parameter. */
export function CommitFilter({
  label = 'Commit',
  parameter = 'commit',
  unset = 'Latest commit',
}: CommitFilterProps): ReactNode {
  const [open, setOpen] = useState(false);
  const id = useParameter(parameter);
  const found = useProjectQuery('/commits', id ? { query: { q: id } } : null, { everyMilliseconds: 0 });
  const message = found.data?.commits.find((commit) => commit.id === id)?.message ?? '';
  const shown = id === undefined ? unset : plainText(`${shortCommit(id)} ${message}`);

  function choose(chosen: string | undefined): void {
    setOpen(false);
    changeQuery({ [parameter]: chosen, page: undefined });
  }

  return (
    <>
      <button
        type="button"
        className="select"
        aria-haspopup="dialog"
        aria-label={`${label}: ${shown}`}
        onClick={() => setOpen(true)}
      >
        {shown}
      </button>
      {open && <CommitChooser title={label} chosen={id} onChoose={choose} onClose={() => setOpen(false)} />}
    </>
  );
}

import type { ReactNode } from 'react';
import { Filter } from '../../components/filters.tsx';
import { useProjectQuery } from '../../shell/project.tsx';
import { commitOption } from './commit-label.tsx';

/** Older commits are reached from their own pages. */
const COMMITS_ON_OFFER = 100;

interface CommitFilterProps {
  label?: string;
  parameter?: string;
  unset?: string;
}

export function CommitFilter({
  label = 'Commit',
  parameter = 'commit',
  unset = 'Latest commit',
}: CommitFilterProps): ReactNode {
  const list = useProjectQuery('/commits', { query: { limit: COMMITS_ON_OFFER } }, { everyMilliseconds: 0 });
  return (
    <Filter
      label={label}
      parameter={parameter}
      unset={unset}
      options={list.data?.commits.map(commitOption) ?? []}
    />
  );
}

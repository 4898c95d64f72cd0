import type { ReactNode } from 'react';
import { changeQuery, usePositiveParameter } from '../navigation/address.ts';
import { Button } from './button.tsx';

const PAGE_SIZE = 50;

/** The rows that the address asks for. */
export function usePage(): { limit: number; offset: number } {
  return { limit: PAGE_SIZE, offset: ((usePositiveParameter('page') ?? 1) - 1) * PAGE_SIZE };
}

export function Pager({ total, more = false }: { total: number; more?: boolean }): ReactNode {
  const { offset } = usePage();
  const page = offset / PAGE_SIZE + 1;
  const lastPage = Math.max(1, Math.ceil(total / PAGE_SIZE));
  if (page === 1 && lastPage === 1) {
    return null;
  }
  const turnTo = (target: number): void => {
    changeQuery({ page: target === 1 ? undefined : target });
    window.scrollTo(0, 0);
  };
  return (
    <nav className="card-footer row spread" aria-label="Pages">
      {more ? `Page ${page}` : `Page ${page} of ${lastPage}`}
      <span className="row">
        <Button disabled={page === 1} onClick={() => turnTo(Math.min(page - 1, lastPage))}>
          Previous
        </Button>
        <Button disabled={page >= lastPage} onClick={() => turnTo(page + 1)}>
          Next
        </Button>
      </span>
    </nav>
  );
}

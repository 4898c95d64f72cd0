import { useEffect, useRef, type ReactNode } from 'react';
import { changeQuery, useParameter } from '../navigation/address.ts';
import { useShortcuts } from '../navigation/shortcuts.ts';
import { Select, type Option } from './form.tsx';

/** A pause in typing. */
const SEARCH_DELAY_MILLISECONDS = 250;
/** As much as the API takes. */
export const MAX_SEARCH_CHARACTERS = 200;

export function optionsOf(labels: Readonly<Record<string, string>>): Option[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

interface FilterProps {
  label: string;
  parameter: string;
  /** What the list says when nothing is chosen. */
  unset: string;
  options: readonly Option[];
}

/** A list whose choice is a query parameter. A choice that a link brought is shown even if it is not on offer. */
export function Filter({ label, parameter, unset, options }: FilterProps): ReactNode {
  const value = useParameter(parameter) ?? '';
  const offered = [{ value: '', label: unset }, ...options];
  return (
    <Select
      aria-label={label}
      value={value}
      options={
        offered.some((option) => option.value === value) ? offered : [...offered, { value, label: value }]
      }
      onChange={(event) => changeQuery({ [parameter]: event.target.value, page: undefined })}
    />
  );
}

/** Keeps its text in the parameter `q`. The key `/` leads to it. */
export function SearchBox({ label }: { label: string }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const text = useParameter('q') ?? '';
  useShortcuts({ '/': () => input.current?.select() });
  useEffect(() => () => clearTimeout(timer.current), []);
  useEffect(() => {
    if (input.current !== null && timer.current === undefined) {
      input.current.value = text;
    }
  }, [text]);

  function search(q: string): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      timer.current = undefined;
      changeQuery({ q, page: undefined }, 'replace');
    }, SEARCH_DELAY_MILLISECONDS);
  }

  return (
    <input
      ref={input}
      className="input search"
      type="search"
      aria-label={label}
      placeholder={label}
      maxLength={MAX_SEARCH_CHARACTERS}
      onChange={(event) => search(event.target.value)}
      onKeyDown={(event) => {
        if (event.key === 'Enter') {
          event.currentTarget.blur();
        }
      }}
    />
  );
}

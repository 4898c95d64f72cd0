import { useSearchParams } from 'next/navigation';
import { withQuery } from '../api/request.ts';

/** An undefined or empty value removes the parameter. */
export type QueryChanges = Readonly<Record<string, string | number | undefined>>;

export function useParameter(name: string): string | undefined {
  return useSearchParams().get(name) || undefined;
}

/** A value that is not among the choices counts as absent, so that an edited link still opens. */
export function useChoice<Choice extends string>(
  name: string,
  choices: Readonly<Record<Choice, unknown>>,
): Choice | undefined {
  const value = useParameter(name);
  return value !== undefined && Object.hasOwn(choices, value) ? (value as Choice) : undefined;
}

export function usePositiveParameter(name: string): number | undefined {
  const value = useParameter(name) ?? '';
  return /^[1-9]\d{0,5}$/.test(value) ? Number(value) : undefined;
}

export function changedAddress(changes: QueryChanges, path: string, query: URLSearchParams): string {
  return withQuery(path, { ...Object.fromEntries(query), ...changes });
}

/** Changes the state of the view, which lives in the address. Next follows the history, with no request. */
export function changeQuery(changes: QueryChanges, how: 'push' | 'replace' = 'push'): void {
  const address = changedAddress(changes, location.pathname, new URLSearchParams(location.search));
  history[how === 'push' ? 'pushState' : 'replaceState'](null, '', address);
}

/** Where to go after signing in. It comes from a link, so it must not lead to another site. */
export function localAddress(next: string | undefined): string {
  const origin = 'http://this-server.invalid';
  try {
    const address = new URL(next ?? '/', origin);
    const isLocal = address.origin === origin && !address.pathname.startsWith('//');
    return isLocal ? address.pathname + address.search + address.hash : '/';
  } catch {
    return '/';
  }
}

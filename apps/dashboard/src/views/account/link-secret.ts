import { useSyncExternalStore } from 'react';

function onHashChange(listener: () => void): () => void {
  window.addEventListener('hashchange', listener);
  return () => window.removeEventListener('hashchange', listener);
}

/** The secret in a link's fragment: null if it has none, undefined until the page runs in a browser. */
export function useLinkSecret(): string | null | undefined {
  return useSyncExternalStore(
    onHashChange,
    () => new URLSearchParams(location.hash.slice(1)).get('token') || null,
    () => undefined,
  );
}

import { useSyncExternalStore, type ReactNode } from 'react';
import { formatRelative, NO_VALUE } from '../text/format.ts';

const MINUTE = 60_000;

function everyMinute(listener: () => void): () => void {
  const timer = setInterval(listener, MINUTE);
  return () => clearInterval(timer);
}

export function Time({ at }: { at: string | null }): ReactNode {
  const relative = useSyncExternalStore(everyMinute, () =>
    at === null ? NO_VALUE : formatRelative(Date.parse(at), Date.now()),
  );
  if (at === null) {
    return relative;
  }
  return (
    <time className="nowrap" dateTime={at} title={new Date(at).toLocaleString()}>
      {relative}
    </time>
  );
}

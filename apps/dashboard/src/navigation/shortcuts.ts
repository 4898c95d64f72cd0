import { useEffect, useEffectEvent } from 'react';

const TYPING = 'textarea, select, input:not([type=checkbox])';

/** Single keys, except while someone types or a dialog is open. */
export function useShortcuts(shortcuts: Readonly<Record<string, (() => void) | undefined>>): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const shortcut = shortcuts[event.key];
    const typing = event.target instanceof Element && event.target.matches(TYPING);
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (shortcut !== undefined && !typing && !modified && document.querySelector('dialog[open]') === null) {
      event.preventDefault();
      shortcut();
    }
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    document.addEventListener('keydown', listener);
    return () => document.removeEventListener('keydown', listener);
  }, []);
}

import { useMemo } from 'react';

/**
 * Polling gives a new copy of a whole answer when any part of it changes. This keeps one copy of a part for as long
 * as it is equal, so that a chart or a highlighted excerpt is not made again under the reader's pointer.
 */
export function useStable<Value extends object>(value: Value): Value {
  const json = JSON.stringify(value);
  return useMemo(() => JSON.parse(json) as Value, [json]);
}

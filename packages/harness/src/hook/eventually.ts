import type { Eventually } from '../driver/subject.ts';

/** `instanceof` would miss a promise from the realm of a Jest or Vitest context. */
export function isThenable<Value>(value: Eventually<Value>): value is Promise<Value> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

/** Continues at once after a plain value, so that what is synchronous stays so. */
export function after<Value, Next>(
  value: Eventually<Value>,
  next: (value: Value) => Eventually<Next>,
): Eventually<Next> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** `try` and `catch` for an action that may or may not be asynchronous. */
export function recovering<Value>(
  action: () => Eventually<Value>,
  recover: (error: unknown) => Eventually<Value>,
): Eventually<Value> {
  let result: Eventually<Value>;
  try {
    result = action();
  } catch (error) {
    return recover(error);
  }
  return isThenable(result) ? result.then(undefined, recover) : result;
}

/** `try` and `finally` for an action that may or may not be asynchronous. */
export function ensuring<Value>(
  action: () => Eventually<Value>,
  end: () => Eventually<void>,
): Eventually<Value> {
  const rethrow = (error: unknown): Eventually<never> =>
    after(end(), () => {
      throw error;
    });
  return after(recovering(action, rethrow), (value) => after(end(), () => value));
}

export function inTurn<Item>(
  items: readonly Item[],
  action: (item: Item) => Eventually<void>,
): Eventually<void> {
  let last: Eventually<void> = undefined;
  for (const item of items) {
    last = after(last, () => action(item));
  }
  return last;
}

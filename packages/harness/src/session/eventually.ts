import type { Eventually } from '../driver/subject.ts';

export function andThen<T, U>(value: Eventually<T>, next: (value: T) => Eventually<U>): Eventually<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Runs `step` for each index in turn, and stays synchronous for as long as the steps do. */
export function inTurn(count: number, step: (index: number) => Eventually<void>, from = 0): Eventually<void> {
  for (let index = from; index < count; index++) {
    const done = step(index);
    if (done instanceof Promise) {
      return done.then(() => inTurn(count, step, index + 1));
    }
  }
  return undefined;
}

/** Calls `last` however `work` ends: with nothing, or with what it threw. */
export function andFinally(work: () => Eventually<void>, last: (error?: unknown) => void): Eventually<void> {
  let done: Eventually<void>;
  try {
    done = work();
  } catch (error) {
    return last(error);
  }
  return done instanceof Promise ? done.then(() => last(), last) : last();
}

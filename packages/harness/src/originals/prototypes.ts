// No build can tell whose `push` or `replace` a call means. So a test's changes to the built-in prototypes are
// lifted while Longcheck's code runs, and put back for the test's and fast-check's. With none, nothing is touched.

import { mainRealm, type Realm } from '@longcheck/runners/in-process/realm';
import type { Eventually } from '../driver/subject.ts';
import { changedOf, exchange, functionsOf, type Slot } from './slots.ts';

const CLASSES = [
  'Object',
  'Array',
  'String',
  'Number',
  'BigInt',
  'RegExp',
  'Date',
  'Map',
  'Set',
  'WeakMap',
  'WeakSet',
  'Promise',
] as const;

interface Prototypes {
  readonly methods: readonly Slot[];
  /** Those whose additions show on every plain object or array. */
  readonly pollutable: readonly object[];
}

const MAIN: Prototypes = {
  methods: [
    ...CLASSES.flatMap((name) => functionsOf(globalThis[name].prototype as object)),
    ...functionsOf(Object.getPrototypeOf(Uint8Array.prototype) as object),
    ...functionsOf(Buffer.prototype as object),
    // A search replaces `toString` itself.
    ...functionsOf(Function.prototype, ['apply', 'bind', 'call']),
  ],
  pollutable: [Object.prototype, Array.prototype],
};

let watched = MAIN;

/** Longcheck handles the arrays of the context that a runner has made, and nothing else with methods. */
export function watchPrototypesOf(realm: Realm): void {
  if (realm !== mainRealm) {
    watched = {
      methods: [...MAIN.methods, ...functionsOf(realm.Array.prototype)],
      pollutable: [...MAIN.pollutable, realm.Object.prototype, realm.Array.prototype],
    };
  }
}

/** What the test had put where the originals are now. */
let lifted: Slot[] = [];
/** The call that lifted them. Once it is over, a run that it gave up on must lift nothing. */
let lifter = { isOver: true };

/** Returns what undoes it. Inside another such call there is nothing more to lift. */
function lift(): () => void {
  if (lifted.length > 0) {
    return () => {};
  }
  const { methods, pollutable } = watched;
  const originals = changedOf(methods);
  for (let at = 0; at < pollutable.length; at++) {
    const owner = pollutable[at] as Slot['owner'];
    for (const key in owner) {
      if (Object.hasOwn(owner, key) && !isAmong(originals, owner, key)) {
        originals[originals.length] = { owner, key, descriptor: undefined };
      }
    }
  }
  if (originals.length === 0) {
    return () => {};
  }
  lifted = exchange(originals);
  lifter = { isOver: false };
  const own = lifter;
  return () => {
    own.isOver = true;
    putBack();
  };
}

function isAmong(slots: readonly Slot[], owner: object, key: string): boolean {
  for (let at = 0; at < slots.length; at++) {
    if (slots[at]?.owner === owner && slots[at]?.key === key) {
      return true;
    }
  }
  return false;
}

/** Returns what lifts the same again. */
function putBack(): () => void {
  const originals = exchange(lifted);
  const own = lifter;
  lifted = [];
  return () => {
    if (lifted.length === 0 && !own.isOver) {
      lifter = own;
      lifted = exchange(originals);
    }
  };
}

function during<Result>(undo: () => void, action: () => Result): Result {
  try {
    return action();
  } finally {
    undo();
  }
}

/** Runs Longcheck's own code. What it leaves to a promise runs with the test's changes. */
export function withoutStubs<Result>(action: () => Result): Result {
  return during(lift(), action);
}

/** Inside `withoutStubs`, runs the test's or fast-check's code. */
export function withStubs<Result>(action: () => Result): Result {
  return lifted.length === 0 ? action() : during(putBack(), action);
}

/** As `withoutStubs`, until the action's promise has settled. */
export function withoutStubsThroughout<Result>(action: () => Eventually<Result>): Eventually<Result> {
  const isOutermost = lifted.length === 0;
  const undo = lift();
  return isOutermost && lifted.length > 0 ? awaitingThen(action, undo) : action();
}

/** As `withStubs`, until the action's promise has settled. */
export function withStubsThroughout<Result>(action: () => Eventually<Result>): Eventually<Result> {
  if (lifted.length === 0) {
    return action();
  }
  const liftAgain = putBack();
  return awaitingThen(action, liftAgain);
}

/** `try` and `finally` by syntax alone, since `Promise.prototype.then` may be among the stubs. */
function awaitingThen<Result>(action: () => Eventually<Result>, end: () => void): Eventually<Result> {
  let pending: Promise<Result> | undefined;
  try {
    const result = action();
    if (typeof (result as { then?: unknown } | null | undefined)?.then !== 'function') {
      return result;
    }
    pending = result as Promise<Result>;
  } finally {
    if (pending === undefined) {
      end();
    }
  }
  return (async () => {
    try {
      return await pending;
    } finally {
      end();
    }
  })();
}

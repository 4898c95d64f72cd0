import type { Choice } from '@longcheck/protocol/tree';

/** A value, in a form that can be stored and compared. A string is a leaf: the printed text of a primitive. */
export type Structure = string | Sequence | Fields;

export interface Sequence {
  readonly type: string;
  readonly items: readonly Structure[];
}

export interface Fields {
  readonly type: string;
  readonly fields: readonly (readonly [key: string, value: Structure])[];
  /** For an object that `map` made: the source of that function, and what it was given. */
  readonly origin?: Structure | undefined;
  /** It has state that cannot be read, such as private fields or a closure, so its origin has to match too. */
  readonly isOpaque?: boolean | undefined;
}

/** How the `fc.record`s of a property have changed since an example was stored. */
export interface RecordEdits {
  readonly addedKeys: ReadonlySet<string>;
  readonly isReordered: boolean;
}

function keysOf(choice: Choice, keys: string[] = []): string[] {
  if (choice.kind === 'group') {
    keys.push(...(choice.keys ?? []).filter((key) => key !== null));
  }
  if ('children' in choice) {
    choice.children.forEach((child) => keysOf(child, keys));
  }
  return keys;
}

/** `today` is the tree that today's arbitraries made of `stored`. */
export function recordEdits(stored: Choice, today: Choice): RecordEdits {
  const [before, after] = [keysOf(stored), keysOf(today)];
  const surplus = new Map<string, number>();
  after.forEach((key) => surplus.set(key, (surplus.get(key) ?? 0) + 1));
  before.forEach((key) => surplus.set(key, (surplus.get(key) ?? 0) - 1));
  const addedKeys = new Set(after.filter((key) => (surplus.get(key) ?? 0) > 0));
  const order = (keys: string[]): string => JSON.stringify(keys.filter((key) => !addedKeys.has(key)));
  return { addedKeys, isReordered: order(before) !== order(after) };
}

/**
 * Whether `today` is the value that `stored` describes. An object may have gained or moved a field only where a
 * record did: a `map` that fills in a missing key, or sorts the keys, has made another value.
 */
export function isSameStructure(stored: Structure, today: Structure, edits: RecordEdits): boolean {
  if (typeof stored === 'string' || typeof today === 'string') {
    return stored === today;
  }
  if (stored.type !== today.type) {
    return false;
  }
  if ('items' in stored) {
    return (
      'items' in today &&
      stored.items.length === today.items.length &&
      startAlike(stored.items, today.items, edits)
    );
  }
  return 'fields' in today && haveSameFields(stored, today, edits);
}

/** Whether two lists agree as far as the shorter goes. */
export function startAlike(
  stored: readonly Structure[],
  today: readonly Structure[],
  edits: RecordEdits,
): boolean {
  return stored
    .slice(0, today.length)
    .every((item, at) => isSameStructure(item, today[at] as Structure, edits));
}

function haveSameFields(stored: Fields, today: Fields, edits: RecordEdits): boolean {
  const hasSameOrigin = (): boolean => isSameStructure(stored.origin ?? '', today.origin ?? '', edits);
  if ((stored.isOpaque === true || today.isOpaque === true) && !hasSameOrigin()) {
    return false;
  }
  const before = new Map(stored.fields);
  const kept = today.fields.filter(([key]) => before.has(key));
  const isExplained = today.fields.every(([key]) => before.has(key) || edits.addedKeys.has(key));
  return (
    kept.length === stored.fields.length &&
    // The same call of a constructor may now set one more field: that change is in the code under test.
    (isExplained || (stored.origin !== undefined && hasSameOrigin())) &&
    (edits.isReordered || kept.every(([key], at) => key === stored.fields[at]?.[0])) &&
    kept.every(([key, value]) => isSameStructure(before.get(key) as Structure, value, edits))
  );
}

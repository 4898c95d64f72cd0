// Looks at the user's values without running any of the user's code: no getter, proxy trap or overridden method.
import { types } from 'node:util';
import type { Operand } from '@longcheck/engine/observation';
import { collect } from './methods.ts';

// Taken now, before fake timers or spies replace them.
const { apply, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
const dateTime = builtIn(Date.prototype, 'getTime');
const mapKeys = builtIn(Map.prototype, 'keys');
const setKeys = builtIn(Set.prototype, 'values');
const typedArrayLength = builtIn(Object.getPrototypeOf(Uint8Array.prototype) as object, 'length');
const patternSource = builtIn(RegExp.prototype, 'source');
const patternFlags = Object.entries({
  i: 'ignoreCase',
  m: 'multiline',
  s: 'dotAll',
  u: 'unicode',
  v: 'unicodeSets',
  y: 'sticky',
}).map(([flag, name]) => ({ flag, isSet: builtIn(RegExp.prototype, name) }));

function builtIn(prototype: object, name: string): (receiver: object) => unknown {
  const descriptor: { get?: unknown; value?: unknown } = getOwnPropertyDescriptor(prototype, name) ?? {};
  const method = descriptor.get ?? descriptor.value;
  return (receiver) => (typeof method === 'function' ? apply(method, receiver, []) : undefined);
}

export function isOperand(value: unknown): value is Operand {
  return typeof value === 'number' || typeof value === 'string' || typeof value === 'bigint';
}

export function operandOrTime(value: unknown): Operand | undefined {
  if (isOperand(value)) return value;
  return typeof value === 'object' && types.isDate(value) ? Number(dateTime(value)) : undefined;
}

/** Longer byte arrays are payloads, and are not worth a copy at each comparison. */
const MAX_BYTES_AS_TEXT = 1024;

/** A byte array as text, a character for each byte. Any other value is returned as it is. */
export function bytesAsText(value: unknown): unknown {
  if (typeof value !== 'object' || !types.isUint8Array(value)) return value;
  const length = Number(typedArrayLength(value));
  if (length > MAX_BYTES_AS_TEXT) return value;
  let text = '';
  for (let index = 0; index < length; index++) text += String.fromCharCode(value[index]!);
  return text;
}

export function isInspectable(value: unknown): value is object {
  const isObject = (typeof value === 'object' && value !== null) || typeof value === 'function';
  return isObject && !types.isProxy(value) && !types.isModuleNamespaceObject(value);
}

/** Judged by the length of the prototype chain, which also holds for objects of another realm. */
export function isPlainObject(value: unknown): value is object {
  if (typeof value !== 'object' || !isInspectable(value)) return false;
  const prototype = getPrototypeOf(value);
  return prototype === null || (isInspectable(prototype) && getPrototypeOf(prototype) === null);
}

function findProperty(value: unknown, key: string | number): PropertyDescriptor | undefined {
  for (let holder = value; isInspectable(holder); holder = getPrototypeOf(holder)) {
    const descriptor = getOwnPropertyDescriptor(holder, key);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}

/** The value of a data property, or undefined. */
export function peek(value: unknown, key: string | number): unknown {
  // Reading an error's stack formats it, which can run the user's `prepareStackTrace`.
  return key === 'stack' && types.isNativeError(value) ? undefined : findProperty(value, key)?.value;
}

export function lacksKey(value: unknown, key: string): boolean {
  return isPlainObject(value) && findProperty(value, key) === undefined;
}

/** Whether a field holds a text, a number, a boolean or an array, where the code reads a key of an object's. */
export function isNoObjectFor(value: unknown, key: string): boolean {
  const isOther =
    isOperand(value) || typeof value === 'boolean' || (isInspectable(value) && Array.isArray(value));
  return isOther && Number.isNaN(Number(key)) && findProperty(Object(value), key) === undefined;
}

/** The first items of an array, or the first values of a plain object. */
export function firstItems(value: unknown, limit: number): unknown[] {
  const keys = isPlainObject(value) ? Object.keys(value) : undefined;
  const length = keys?.length ?? (isInspectable(value) && Array.isArray(value) ? value.length : 0);
  const items: unknown[] = [];
  for (let index = 0; index < length && index < limit; index++)
    items[index] = peek(value, keys?.[index] ?? index);
  return items;
}

/** The first comparable items of an array or keys of a `Map` or `Set`; undefined for anything else. */
export function membersOf(collection: unknown, limit: number): Operand[] | undefined {
  if (!isInspectable(collection)) return undefined;
  if (Array.isArray(collection))
    return collect(firstItems(collection, limit), (item) => (isOperand(item) ? item : undefined));
  const isMap = types.isMap(collection);
  if (!isMap && !types.isSet(collection)) return undefined;
  const members: Operand[] = [];
  let seen = 0;
  for (const key of (isMap ? mapKeys : setKeys)(collection) as Iterable<unknown>) {
    if (++seen > limit) break;
    if (isOperand(key)) members[members.length] = key;
  }
  return members;
}

/** A regular expression's source and those of its flags that decide what it matches. */
export function patternOf(value: unknown): { source: string; flags: string } | undefined {
  if (!types.isRegExp(value)) return undefined;
  let flags = '';
  for (const { flag, isSet } of patternFlags) flags += isSet(value) === true ? flag : '';
  return { source: String(patternSource(value)), flags };
}

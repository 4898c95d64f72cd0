// What can be read of a value without running any code of the user's.

import { hashOf } from '@longcheck/engine/tree/hash';
import type { FastCheckModule } from '../subject.ts';

/** Built-in classes whose printed text shows all that they hold. */
const PRINTED_WHOLE =
  /^(?:Date|RegExp|Boolean|Number|String|URL|URLSearchParams|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array)$/;

/** As written, and as TypeScript, Babel and esbuild compile them for older engines. */
const PRIVATE_FIELD = /\.#\w|classPrivateField|__private(?:Add|Get|Set)/;

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isPrintedWhole(value: object): boolean {
  return PRINTED_WHOLE.test(tagOf(value));
}

/** From its own class upwards, without `Object`. It may be of another realm. */
export function classesOf(value: object): (() => unknown)[] {
  const prototype = Object.getPrototypeOf(value) as { constructor: () => unknown } | null;
  return prototype === null || Object.getPrototypeOf(prototype) === null
    ? []
    : [prototype.constructor, ...classesOf(prototype)];
}

/** Without what a formatter, Vitest's numbering of imports or Istanbul's counters change. */
function sourceOf(code: (input: never) => unknown): string {
  return Function.prototype.toString.call(code).replace(/cov_\w+\(\)[^+]*\+\+,?|_import_\d+|[\s;()]/g, '');
}

export function digestOfSource(code: (input: never) => unknown): string {
  return hashOf({ kind: 'text', units: [sourceOf(code)] }).toString(16);
}

export function hasPrivateFields(value: object): boolean {
  return classesOf(value).some((type) => PRIVATE_FIELD.test(sourceOf(type)));
}

/** Whether fast-check prints it by a method of its own, and not by its fields. */
export function hasOwnText(value: object, fastCheck: FastCheckModule): boolean {
  const holder = (of: object | null): object | null =>
    of === null || Object.hasOwn(of, 'toString') ? of : holder(Object.getPrototypeOf(of) as object | null);
  const owner = holder(value);
  const isObjects = owner === null || (owner !== value && Object.getPrototypeOf(owner) === null);
  return (
    fastCheck.toStringMethod in value || (!isObjects && typeof Reflect.get(owner, 'toString') === 'function')
  );
}

/** The items of an array, a `Map` or a `Set`. Undefined for any other object. */
export function itemsOf(value: object): unknown[] | undefined {
  if (Array.isArray(value)) {
    return Object.values(value);
  }
  const tag = tagOf(value);
  return tag === 'Map' || tag === 'Set' ? [...(value as Iterable<unknown>)] : undefined;
}

/** A getter stands for its field. */
export function fieldsOf(value: object, fastCheck: FastCheckModule): [key: string, value: unknown][] {
  return Reflect.ownKeys(value).flatMap((key) => {
    const field = Reflect.getOwnPropertyDescriptor(value, key);
    const isField = key !== fastCheck.cloneMethod && field?.enumerable === true;
    return isField ? [[String(key), 'value' in field ? field.value : Reflect.get(field, 'get')]] : [];
  });
}

export function partsOf(value: object, fastCheck: FastCheckModule): unknown[] {
  return isPrintedWhole(value)
    ? []
    : (itemsOf(value) ?? fieldsOf(value, fastCheck).map(([, field]) => field));
}

/** Whether the value is made of primitives, collections and objects of no class, which print as what they are. */
export function isPlain(value: unknown, fastCheck: FastCheckModule, seen = new Set<object>()): boolean {
  if (!isObject(value) || seen.has(value)) {
    return true;
  }
  seen.add(value);
  const tag = tagOf(value);
  const isData =
    tag === 'Object'
      ? classesOf(value).length === 0 && !hasOwnText(value, fastCheck)
      : /^(?:Array|Map|Set)$/.test(tag) || isPrintedWhole(value);
  return isData && partsOf(value, fastCheck).every((part) => isPlain(part, fastCheck, seen));
}

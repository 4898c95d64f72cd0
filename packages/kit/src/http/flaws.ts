import { constant, constantFrom, nat, oneof, record, string, type Arbitrary } from 'fast-check';
import { isJsonObject } from './document.ts';
import { AWKWARD_STRINGS } from './primitives.ts';

/** A flaw strikes one of the first this many values of a request. */
const MAX_PLACE = 255;
/** Past the usual limits of columns and routers. */
const LONG_TEXT = 'a'.repeat(300);
const STRANGERS = [
  null,
  0,
  -1,
  0.5,
  2 ** 31,
  2 ** 53,
  1e308,
  true,
  [],
  {},
  [null],
  ...AWKWARD_STRINGS,
  LONG_TEXT,
];

type Change =
  | { readonly kind: 'remove' | 'more' | 'less' }
  | { readonly kind: 'replace'; readonly value: unknown };

/** The one thing that makes a valid request a nearly valid one. */
export type Flaw =
  | { readonly kind: 'value'; readonly place: number; readonly change: Change }
  | { readonly kind: 'cut body' | 'other media type' };

export function flaws(hasBody: boolean): Arbitrary<Flaw> {
  const change = oneof(
    record({ kind: constantFrom('remove' as const, 'more' as const, 'less' as const) }),
    record({
      kind: constant('replace' as const),
      value: oneof(constantFrom<unknown>(...STRANGERS), string()),
    }),
  );
  return oneof(
    { weight: 10, arbitrary: record({ kind: constant('value' as const), place: nat(MAX_PLACE), change }) },
    {
      weight: Number(hasBody),
      arbitrary: record({ kind: constantFrom('cut body' as const, 'other media type' as const) }),
    },
  );
}

/** Valid values are often at the end of their range, so one step takes them just outside it. */
function stepped(value: unknown, direction: 1 | -1): unknown {
  if (typeof value === 'number') return value + direction;
  if (typeof value === 'string') return direction > 0 ? `${value}a` : value.slice(0, -1);
  if (Array.isArray(value)) return direction > 0 ? [...value, value[0] ?? null] : value.slice(0, -1);
  return isJsonObject(value)
    ? { ...(direction > 0 ? value : {}), undeclared: 0 }
    : JSON.stringify(value ?? null);
}

function changed(value: unknown, change: Change): unknown {
  if (change.kind === 'replace') return change.value;
  return change.kind === 'remove' ? undefined : stepped(value, change.kind === 'more' ? 1 : -1);
}

function count(value: unknown): number {
  const inside: unknown[] = typeof value === 'object' && value !== null ? Object.values(value) : [];
  return inside.reduce<number>((sum, each) => sum + count(each), 1);
}

/** Changes one of `values`, or one value somewhere inside them. Undefined stands for an absent one. */
export function damage(values: readonly unknown[], place: number, change: Change): unknown[] {
  let left = place % Math.max(1, count(values) - 1);
  const visit = (value: unknown): unknown => {
    if (left-- === 0) return changed(value, change);
    if (Array.isArray(value)) return value.map(visit).filter((item) => item !== undefined);
    if (!isJsonObject(value)) return value;
    const entries = Object.entries(value).map(([key, item]) => [key, visit(item)]);
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
  };
  return values.map(visit);
}

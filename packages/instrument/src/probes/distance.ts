import type { Operand } from '@longcheck/engine/observation';
import { charCodeAt, includesText, startsWith } from './methods.ts';

/** Only this many characters are compared, so that a long text does not make every run slow. */
const MAX_COMPARED = 64;
/** How many starting points a search for a part looks at. */
const MAX_OFFSETS = 64;

/** How many characters of `part` are wrong or absent, if it starts at `offset` in `text`. */
export function wrongAt(text: string, offset: number, part: string): number {
  const start = Math.max(0, -offset);
  const end = Math.min(part.length, text.length - offset);
  const comparedEnd = Math.min(end, start + MAX_COMPARED);
  let wrong = part.length - Math.max(0, end - start);
  for (let index = start; index < comparedEnd; index++) {
    if (charCodeAt(text, offset + index) !== charCodeAt(part, index)) wrong++;
  }
  return wrong === 0 && comparedEnd < end && !startsWith(text, part, offset) ? 1 : wrong;
}

export function wrongInEqual(left: string, right: string): number {
  if (left === right) return 0;
  // Lexers compare one character with another, many times in a run.
  if (left.length === 1 && right.length === 1) return 1;
  return left.length < right.length ? wrongAt(left, 0, right) : wrongAt(right, 0, left);
}

/** How many characters of `wanted` are left from the first that `text` does not have. */
export function unmatchedTail(text: string, wanted: string): number {
  const end = Math.min(text.length, wanted.length, MAX_COMPARED);
  let matched = 0;
  while (matched < end && charCodeAt(text, matched) === charCodeAt(wanted, matched)) matched++;
  return Math.min(wanted.length, MAX_COMPARED) - matched;
}

export function wrongInContains(text: string, part: string): number {
  if (includesText(text, part)) return 0;
  let fewest = part.length;
  const offsets = Math.min(text.length, MAX_OFFSETS);
  for (let offset = 0; offset < offsets && fewest > 1; offset++) {
    fewest = Math.min(fewest, wrongAt(text, offset, part));
  }
  return fewest;
}

/** The signed gap between the first characters that differ. */
export function textOrder(left: string, right: string): number {
  const shared = Math.min(left.length, right.length, MAX_COMPARED);
  for (let index = 0; index < shared; index++) {
    const gap = charCodeAt(left, index) - charCodeAt(right, index);
    if (gap !== 0) return gap;
  }
  if (left === right) return 0;
  return left < right ? -1 : 1;
}

/** `left - right`. Unequal texts count as below. NaN where the two have no distance. */
export function difference(left: Operand, right: Operand, ordered: boolean): number {
  if (left === right) return 0;
  if (typeof left === 'string') {
    if (typeof right !== 'string') return NaN;
    return ordered ? textOrder(left, right) : -wrongInEqual(left, right);
  }
  if (typeof right === 'string') return NaN;
  if (typeof left === 'bigint' && typeof right === 'bigint') return Number(left - right);
  return Number(left) - Number(right);
}

/** The distance to the nearest member, or NaN if none is of the value's type. */
export function nearestMember(value: Operand, members: readonly Operand[]): number {
  let nearest = NaN;
  for (const member of members) {
    if (member === value || Object.is(member, value)) return 0;
    const gap = Math.abs(difference(value, member, false));
    if (gap < nearest || Number.isNaN(nearest)) nearest = gap;
  }
  return nearest;
}

import type { Choice } from '@longcheck/protocol/tree';

/** A few seconds of a fast property. A larger domain is searched like an endless one. */
export const MAX_DOMAIN_SIZE = 100_000;

/** Every draft of an arbitrary that has few enough to try them all. Undefined stands for too many. */
export interface Domain {
  readonly size: number;
  at(index: number): Choice;
}

export function domainOf(size: number, at: (index: number) => Choice): Domain | undefined {
  return size <= MAX_DOMAIN_SIZE ? { size, at } : undefined;
}

export function unionOf(parts: readonly (Domain | undefined)[]): Domain | undefined {
  if (!parts.every((part) => part !== undefined)) {
    return undefined;
  }
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  return domainOf(size, (index) => {
    let rest = index;
    for (const part of parts) {
      if (rest < part.size) {
        return part.at(rest);
      }
      rest -= part.size;
    }
    throw new RangeError(`A domain of ${size} has no member ${index}.`);
  });
}

export function productOf(
  parts: readonly (Domain | undefined)[],
  combine: (children: Choice[]) => Choice,
): Domain | undefined {
  if (!parts.every((part) => part !== undefined)) {
    return undefined;
  }
  const size = parts.reduce((product, part) => product * part.size, 1);
  return domainOf(size, (index) => {
    let rest = index;
    const children = parts.map((part) => {
      const child = part.at(rest % part.size);
      rest = Math.floor(rest / part.size);
      return child;
    });
    return combine(children);
  });
}

export function sequencesOf(
  item: Domain | undefined,
  lengths: { readonly minLength: number; readonly maxLength: number },
  combine: (items: Choice[]) => Choice,
): Domain | undefined {
  const longestWorthCounting = 64;
  if (lengths.maxLength > longestWorthCounting) {
    return undefined;
  }
  const byLength: (Domain | undefined)[] = [];
  for (let length = lengths.minLength; length <= lengths.maxLength; length++) {
    const items = Array.from({ length }, () => item);
    byLength.push(productOf(items, combine));
  }
  return unionOf(byLength);
}

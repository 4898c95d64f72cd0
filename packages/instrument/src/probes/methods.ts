// Probes run in the middle of a predicate, which may spy on any method. These were taken before it could.

type Uncurried<Self, Args extends unknown[], Result> = (self: Self, ...args: Args) => Result;

function uncurry<Self, Args extends unknown[], Result>(
  prototype: Self,
  name: keyof Self,
): Uncurried<Self, Args, Result> {
  return Function.prototype.call.bind(prototype[name] as () => Result) as Uncurried<Self, Args, Result>;
}

export const charCodeAt: Uncurried<string, [at: number], number> = uncurry(
  String.prototype as string,
  'charCodeAt',
);
export const startsWith: Uncurried<string, [part: string, at: number], boolean> = uncurry(
  String.prototype as string,
  'startsWith',
);
export const includesText: Uncurried<string, [part: string], boolean> = uncurry(
  String.prototype as string,
  'includes',
);

/** `filter` and `map` in one: what `change` makes of the first items, unless that is undefined. */
export function collect<Item, Result>(
  items: readonly Item[],
  change: (item: Item) => Result | undefined,
  limit: number = Infinity,
): Result[] {
  const results: Result[] = [];
  for (let at = 0; at < items.length && at < limit; at++) {
    const result = change(items[at] as Item);
    if (result !== undefined) results[results.length] = result;
  }
  return results;
}

import type { Constants } from '@longcheck/engine/observation';
import type { ModuleTable, ScopeConstants } from './table.ts';

/** The literals of the functions that hold these branches, and then those of the code around them. */
export function constantsOf(branchesByModule: ReadonlyMap<ModuleTable, ReadonlySet<number>>): Constants {
  const inner = new Set<ScopeConstants>();
  const outer = new Set<ScopeConstants>();
  for (const [table, branches] of branchesByModule) {
    for (const branch of branches) {
      let scope = table.scopes[table.scopeOf[branch] ?? 0]!;
      inner.add(scope);
      while (scope.parent !== undefined) {
        scope = table.scopes[scope.parent]!;
        outer.add(scope);
      }
    }
  }
  const scopes = [...new Set([...inner, ...outer])];
  const patterns = scopes.flatMap((scope) => scope.patterns);
  return {
    numbers: [...new Set(scopes.flatMap((scope) => scope.numbers))],
    bigints: [...new Set(scopes.flatMap((scope) => scope.bigints))].map(BigInt),
    strings: [...new Set(scopes.flatMap((scope) => scope.strings))],
    patterns: [
      ...new Map(patterns.map((pattern) => [`${pattern.flags}/${pattern.source}`, pattern])).values(),
    ],
  };
}

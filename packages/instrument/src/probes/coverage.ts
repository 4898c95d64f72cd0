import type { CoverableFile, CoveredFile } from '@longcheck/protocol/coverage';
import type { ModuleTable, SourceTable } from './table.ts';

const ascending = (left: number, right: number): number => left - right;

/** One original file. It can be in several modules: an ES build and a CommonJS one, say. */
interface Source {
  readonly lines: Set<number>;
  readonly branchLines: number[];
  /** Indexes into `branchLines`, by position. */
  readonly armIndexes: Map<string, number>;
}

/** Turns branches into lines and branches of the original source. */
export class CoverageMap {
  readonly #sources = new Map<string, Source>();
  /** For each arm of a module's file, its index in the source's `branchLines`. */
  readonly #armIndexes = new Map<SourceTable, number[]>();

  coverable(tables: readonly ModuleTable[]): CoverableFile[] {
    for (const file of tables.flatMap((table) => table.files)) this.#include(file);
    return [...this.#sources].map(([path, { lines, branchLines }]) => ({
      path,
      lines: [...lines].sort(ascending),
      branchLines: [...branchLines],
    }));
  }

  covered(branchesByModule: ReadonlyMap<ModuleTable, ReadonlySet<number>>): CoveredFile[] {
    const found = new Map<string, { lines: Set<number>; branches: Set<number> }>();
    for (const [table, ran] of branchesByModule) {
      for (const file of table.files) {
        const armIndexes = this.#include(file);
        const entry = found.get(file.path) ?? { lines: new Set(), branches: new Set() };
        for (const [branch, line] of file.lines) if (ran.has(branch)) entry.lines.add(line);
        for (const [arm, [branch]] of file.arms.entries()) {
          if (ran.has(branch)) entry.branches.add(armIndexes[arm]!);
        }
        if (entry.lines.size + entry.branches.size > 0) found.set(file.path, entry);
      }
    }
    return [...found].map(([path, { lines, branches }]) => ({
      path,
      lines: [...lines].sort(ascending),
      branches: [...branches].sort(ascending),
    }));
  }

  #include(file: SourceTable): number[] {
    const known = this.#armIndexes.get(file);
    if (known !== undefined) return known;
    const source: Source = this.#sources.get(file.path) ?? {
      lines: new Set(),
      branchLines: [],
      armIndexes: new Map(),
    };
    this.#sources.set(file.path, source);
    for (const [, line] of file.lines) source.lines.add(line);
    const armsAt = new Map<string, number>();
    const indexes = file.arms.map(([, line, column]) => {
      const place = `${line}:${column}`;
      armsAt.set(place, (armsAt.get(place) ?? 0) + 1);
      const key = `${place}:${armsAt.get(place)}`;
      if (!source.armIndexes.has(key)) source.armIndexes.set(key, source.branchLines.push(line) - 1);
      return source.armIndexes.get(key)!;
    });
    this.#armIndexes.set(file, indexes);
    return indexes;
  }
}

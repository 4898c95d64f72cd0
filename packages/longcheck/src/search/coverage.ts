import type { CoverableFile, CoveredFile } from '@longcheck/protocol/coverage';

export interface SourceCoverage {
  readonly path: string;
  readonly lines: readonly { readonly line: number; readonly covered: boolean }[];
  readonly branches: readonly { readonly line: number; readonly covered: boolean }[];
}

/** What all the slices of one command could reach, and what they did. */
export class CoverageUnion {
  readonly #sources = new Map<string, CoverableFile>();
  readonly #reached = new Map<string, { lines: Set<number>; branches: Set<number> }>();

  addSources(files: readonly CoverableFile[]): void {
    files.forEach((file) => this.#sources.set(file.path, file));
  }

  addCovered(files: readonly CoveredFile[]): void {
    for (const { path, lines, branches } of files) {
      const reached = this.#reached.get(path) ?? { lines: new Set(), branches: new Set() };
      lines.forEach((line) => reached.lines.add(line));
      branches.forEach((branch) => reached.branches.add(branch));
      this.#reached.set(path, reached);
    }
  }

  files(): SourceCoverage[] {
    return [...this.#sources.values()]
      .sort((first, second) => first.path.localeCompare(second.path))
      .map(({ path, lines, branchLines }) => {
        const reached = this.#reached.get(path);
        return {
          path,
          lines: lines.map((line) => ({ line, covered: reached?.lines.has(line) ?? false })),
          branches: branchLines.map((line, index) => ({
            line,
            covered: reached?.branches.has(index) ?? false,
          })),
        };
      });
  }
}

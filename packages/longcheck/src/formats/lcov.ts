import { plain } from '@longcheck/protocol/terminal-text';
import type { SourceCoverage } from '../search/coverage.ts';

function toRecord({ path, lines, branches }: SourceCoverage): string[] {
  const hits = (items: SourceCoverage['lines']): number => items.filter(({ covered }) => covered).length;
  return [
    'TN:',
    `SF:${plain(path)}`,
    ...branches.map(({ line, covered }, index) => `BRDA:${line},0,${index},${Number(covered)}`),
    `BRF:${branches.length}`,
    `BRH:${hits(branches)}`,
    ...lines.map(({ line, covered }) => `DA:${line},${Number(covered)}`),
    `LF:${lines.length}`,
    `LH:${hits(lines)}`,
    'end_of_record',
  ];
}

/** A search keeps whether a line ran and not how often, so every count is 0 or 1. */
export function toLcov(files: readonly SourceCoverage[]): string {
  return files
    .flatMap(toRecord)
    .map((line) => `${line}\n`)
    .join('');
}

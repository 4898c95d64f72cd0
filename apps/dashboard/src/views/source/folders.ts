import type { FileCoverage } from '@longcheck/protocol/api/coverage';

type Counted = Pick<FileCoverage, 'path' | 'lines' | 'coveredLines'>;

export interface TreeEntry extends Counted {
  name: string;
  /** The files below a folder; undefined for a file. */
  files: Counted[] | undefined;
}

/** What stands directly in a folder, whose path is empty or ends in a slash: folders first, each with its sums. */
export function entriesOf(folder: string, files: readonly Counted[]): TreeEntry[] {
  const entries = new Map<string, TreeEntry>();
  for (const file of files) {
    const slash = file.path.indexOf('/', folder.length);
    const path = slash === -1 ? file.path : file.path.slice(0, slash + 1);
    const entry = entries.get(path) ?? {
      path,
      name: file.path.slice(folder.length, slash === -1 ? undefined : slash),
      lines: 0,
      coveredLines: 0,
      files: slash === -1 ? undefined : [],
    };
    entry.lines += file.lines;
    entry.coveredLines += file.coveredLines;
    entry.files?.push(file);
    entries.set(path, entry);
  }
  return [...entries.values()].toSorted(
    (a, b) => Number(!a.files) - Number(!b.files) || a.name.localeCompare(b.name),
  );
}

import { measureSnapshot } from '@longcheck/protocol/snapshot';
import { count, plain } from '@longcheck/protocol/terminal-text';
import { formatBytes } from '../terminal/text.ts';
import type { Snapshot } from './build.ts';
import type { Omission } from './contents.ts';

const MAX_LARGEST = 8;
const MAX_LEFT_OUT = 12;

const REASONS: Readonly<Record<Omission, string>> = {
  secret: 'never uploaded, as they can hold secrets',
  ignored: 'ignored by git, and not seen to be loaded',
  excluded: 'excluded by the config',
  link: 'links to what the snapshot does not hold',
};

export function summarizeSnapshot({ id, manifest }: Snapshot): string {
  const { files, bytes } = measureSnapshot(manifest.entries);
  const packages = manifest.entries.filter(({ type }) => type === 'package').length;
  return `Snapshot ${id.slice(0, 12)}: ${count(files, 'file')}, ${formatBytes(bytes)}, ${count(packages, 'installed package')}`;
}

/** For `--dry-run`. */
export function describeSnapshot(snapshot: Snapshot): string[] {
  const largest = snapshot.manifest.entries
    .filter((entry) => entry.type !== 'link')
    .sort((first, second) => second.size - first.size)
    .slice(0, MAX_LARGEST)
    .map(({ path, size }) => `  ${formatBytes(size).padStart(8)}  ${plain(path)}`);
  const leftOut = Object.entries(REASONS).flatMap(([reason, explanation]) => {
    const paths = snapshot.leftOut
      .filter((omitted) => omitted.reason === reason)
      .map(({ path }) => `  ${plain(path)}`);
    const rest = paths.length > MAX_LEFT_OUT ? [`  and ${paths.length - MAX_LEFT_OUT} more`] : [];
    return paths.length === 0 ? [] : [`Left out (${explanation}):`, ...paths.slice(0, MAX_LEFT_OUT), ...rest];
  });
  return [summarizeSnapshot(snapshot), 'Largest:', ...largest, ...leftOut];
}

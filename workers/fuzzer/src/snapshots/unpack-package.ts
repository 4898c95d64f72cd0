import { Readable } from 'node:stream';
import { extract } from 'tar-stream';
import { SliceRefusal } from '../refusal.ts';
import { quote, type TreeWriter } from './tree-writer.ts';

export function isAddon(path: string): boolean {
  return path.endsWith('.node');
}

/**
 * The archive is not compressed, and its size was checked on upload, so only the count of files is left to check.
 * Returns the paths of its native addons.
 */
export async function unpackPackage(
  writer: TreeWriter,
  { path, files }: { path: string; files: number },
  content: AsyncIterable<Buffer> | Iterable<Buffer>,
): Promise<string[]> {
  const refuse = (problem: string): SliceRefusal =>
    new SliceRefusal(`The snapshot was refused: the package ${quote(path)} ${problem}.`);
  const archive = extract();
  const source = Readable.from(content, { objectMode: false });
  source.on('error', (error) => archive.destroy(error)).pipe(archive);
  const addons: string[] = [];
  let count = 0;
  try {
    for await (const entry of archive) {
      const { type, name, mode = 0 } = entry.header;
      if (type !== 'file') {
        throw refuse(`holds ${quote(name)}, which is not a regular file`);
      }
      if (++count > files) {
        throw refuse(`holds more than the ${files} files that its manifest says`);
      }
      await writer.writeFile(`${path}/${name}`, (mode & 0o100) !== 0, entry);
      if (isAddon(name)) {
        addons.push(`${path}/${name}`);
      }
    }
    return addons;
  } catch (error) {
    const ours =
      error instanceof SliceRefusal ||
      error === source.errored ||
      (error instanceof Error && 'syscall' in error);
    throw ours ? error : refuse('is not a whole tar archive');
  } finally {
    source.destroy();
  }
}

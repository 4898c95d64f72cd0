import { pathToFileURL } from 'node:url';
import type { ModuleTable } from './table.ts';

/** A place as a stack frame gives it: a path or `file:` URL, and a line and column that count from 1. */
export interface StackPosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Where a raw frame would have pointed without instrumentation. */
export function undoShifts(tables: readonly ModuleTable[], position: StackPosition): StackPosition {
  const isUrl = position.file.startsWith('file:');
  const file = isUrl ? position.file.split('?')[0] : position.file;
  const table = tables.findLast(({ path }) => file === (isUrl ? pathToFileURL(path).href : path));
  let column = position.column - 1;
  for (const [line, start, length, anchor] of table?.shifts ?? []) {
    if (line !== position.line || column < start) continue;
    if (column < start + length) return { ...position, column: anchor + 1 };
    column -= length;
  }
  return { ...position, column: column + 1 };
}

import { Buffer } from 'node:buffer';
import { isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  AnyMap,
  decodedMappings,
  originalPositionFor,
  type SectionedSourceMapInput,
  type TraceMap,
} from '@jridgewell/trace-mapping';
import type { SourceTable } from '../probes/table.ts';
import type { Writer } from './writer.ts';

const INLINE_MAP = /^\/\/[#@] sourceMappingURL=data:application\/json[^,]*;base64,([\w+/=-]+)/;

/** The map that was given, or else the one at the end of the code. One that cannot be read counts as none. */
export function readSourceMap(code: string, given: object | string | undefined): TraceMap | undefined {
  const comment = Math.max(
    code.lastIndexOf('//# sourceMappingURL='),
    code.lastIndexOf('//@ sourceMappingURL='),
  );
  const inline = comment === -1 ? undefined : INLINE_MAP.exec(code.slice(comment))?.[1];
  const input = given ?? (inline === undefined ? undefined : Buffer.from(inline, 'base64').toString());
  if (input === undefined) return undefined;
  try {
    const map = new AnyMap(input as SectionedSourceMapInput);
    return decodedMappings(map).some((line) => line.length > 0) && map.sources.length > 0 ? map : undefined;
  } catch {
    return undefined;
  }
}

/** Compilers map code that has no source to the very start of the file. */
function isFiller(line: number, column: number): boolean {
  return line === 1 && column === 0;
}

/** Whether none of this code has a source: a compiler's helper, or the getter of an export. */
export function isGenerated(
  { sourceMap, insertions }: Writer,
  node: { start: number; end: number },
): boolean {
  if (sourceMap === undefined) return false;
  const start = insertions.positionOf(node.start);
  const end = insertions.positionOf(node.end);
  const isInside = (line: number, column: number): boolean =>
    (line > start.line || column >= start.column) && (line < end.line || column < end.column);
  return !decodedMappings(sourceMap)
    .slice(start.line - 1, end.line)
    .some((segments, index) =>
      segments.some(
        (segment) =>
          segment.length !== 1 &&
          !isFiller(segment[2] + 1, segment[3]) &&
          isInside(start.line + index, segment[0]),
      ),
    );
}

/** A source as a path within the project, or undefined for one outside it or one that is no file. */
function projectPath(source: string, path: string, root: string): string | undefined {
  let absolute = source;
  if (!isAbsolute(source)) {
    try {
      const url = source.startsWith('file:') ? source : source.replace(/[%?#]/g, encodeURIComponent);
      absolute = fileURLToPath(new URL(url, pathToFileURL(path)));
    } catch {
      return undefined;
    }
  }
  const inside = relative(root, absolute).split(sep);
  return inside[0] === '..' || inside[0] === '' || isAbsolute(inside.join(sep))
    ? undefined
    : inside.join('/');
}

/** Where the statements and arms that the walk found stand in the original sources. */
export function sourceTables(writer: Writer, path: string, root: string): SourceTable[] {
  const map = writer.sourceMap;
  const tables = new Map<string, SourceTable | undefined>();
  const locate = (offset: number): { table: SourceTable; line: number; column: number } | undefined => {
    const position = writer.insertions.positionOf(offset);
    const { source, line, column } = map ? originalPositionFor(map, position) : { source: path, ...position };
    if (typeof source !== 'string' || line === null || (map && isFiller(line, column))) return undefined;
    if (!tables.has(source)) {
      const inProject = projectPath(source, path, root);
      tables.set(source, inProject === undefined ? undefined : { path: inProject, lines: [], arms: [] });
    }
    const table = tables.get(source);
    return table && { table, line, column };
  };
  for (const { branch, offset } of writer.lines) {
    const found = locate(offset);
    found?.table.lines.push([branch, found.line]);
  }
  for (const { branch, offset } of writer.arms) {
    const found = locate(offset);
    found?.table.arms.push([branch, found.line, found.column]);
  }
  return [...tables.values()].filter((table) => table !== undefined);
}

import { existsSync, readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { StackFrame } from '@longcheck/protocol/finding';

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/;
const INLINE_MAP = /^data:application\/json[^,]*;base64,/;

/** A bundle may be made of compiled files, which have maps of their own. */
const MAX_BUILD_STEPS = 3;

interface BuildMap {
  readonly map: SourceMap;
  /** The file of each source, if it is there. */
  readonly paths: ReadonlyMap<string, string | undefined>;
}

const buildMaps = new Map<string, BuildMap | undefined>();

function sourcePath(source: string, base: URL): string | undefined {
  // Bundlers name sources by schemes of their own, such as `webpack://`.
  const url = new URL(
    source.startsWith('file:') ? source : source.replace(/[%?#]/g, encodeURIComponent),
    base,
  );
  return url.protocol === 'file:' && existsSync(url) ? fileURLToPath(url) : undefined;
}

function readBuildMap(path: string): BuildMap | undefined {
  try {
    const code = readFileSync(path, 'utf8').trimEnd();
    const name = MAP_COMMENT.exec(code.slice(code.lastIndexOf('\n') + 1))?.[1];
    if (name === undefined) {
      return undefined;
    }
    const isInline = INLINE_MAP.test(name);
    const base = isInline ? pathToFileURL(path) : new URL(name, pathToFileURL(path));
    const text = isInline ? Buffer.from(name.replace(INLINE_MAP, ''), 'base64') : readFileSync(base);
    const payload = JSON.parse(text.toString()) as SourceMapPayload;
    const root = payload.sourceRoot ? payload.sourceRoot.replace(/\/?$/, '/') : '';
    const paths = new Map(payload.sources.map((source) => [source, sourcePath(root + source, base)]));
    return { map: new SourceMap(payload), paths };
  } catch {
    return undefined;
  }
}

function mappedOnce(frame: StackFrame): StackFrame | undefined {
  if (!buildMaps.has(frame.path)) {
    buildMaps.set(frame.path, readBuildMap(frame.path));
  }
  const build = buildMaps.get(frame.path);
  const entry = build?.map.findEntry(frame.line - 1, frame.column - 1);
  // For a line that has no source, Node gives the last entry of an earlier line.
  if (entry === undefined || !('originalSource' in entry) || entry.generatedLine !== frame.line - 1) {
    return undefined;
  }
  const path = build?.paths.get(entry.originalSource);
  return path === undefined || path === frame.path
    ? undefined
    : { ...frame, path, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

/** Follows the source map of a project's built file. Runners do so only for what they compile themselves. */
export function originalFrame(frame: StackFrame): StackFrame {
  let original = frame;
  for (let step = 0; step < MAX_BUILD_STEPS && !/[\\/]node_modules[\\/]/.test(original.path); step++) {
    const mapped = mappedOnce(original);
    if (mapped === undefined) {
      break;
    }
    original = mapped;
  }
  return original;
}

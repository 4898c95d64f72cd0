import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { StackFrame } from '@longcheck/protocol/finding';
import { runnerPattern } from '@longcheck/runners/in-process/in-process-adapters';

export const MAX_FRAMES = 64;

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;

const TOOL_PACKAGES = runnerPattern(
  'hiddenFrames',
  /\/node_modules\/(?:fast-check|@fast-check\/[^/]+|pure-rand|chai[^/]*|should|assert|power-assert[^/]*|tiny-invariant|invariant)\//,
);

/** The client's own files, wherever it is installed or linked. */
const LONGCHECK_FILES = /\/longcheck\/dist\/|\/packages\/kit\/src\//;

const RUNTIME_FOLDER = `${toSlashes(dirname(fileURLToPath(import.meta.url)))}/`;

export interface Stack {
  /** Innermost first, with absolute paths, and only of the user's code and its libraries. */
  readonly frames: readonly StackFrame[];
  /** One of Longcheck's helpers for properties threw, and says what went wrong in its message alone. */
  readonly isFromHelper: boolean;
}

function toSlashes(path: string): string {
  return path.split(sep).join('/');
}

function parseFrame(line: string): StackFrame | undefined {
  const [, functionName = '', location = '', lineNumber, column] = FRAME.exec(line.slice(0, 8192)) ?? [];
  try {
    const path = location.startsWith('file:') ? fileURLToPath(location) : location;
    const position = { line: Number(lineNumber), column: Number(column) };
    return isAbsolute(path) ? { functionName: functionName.slice(0, 1024), path, ...position } : undefined;
  } catch {
    return undefined;
  }
}

export function readStack(stack: string, message: string): Stack {
  // The message may hold the input, and the input anything, lines that look like frames included.
  const messageAt = message === '' ? -1 : stack.indexOf(message);
  const lines = stack.slice(messageAt < 0 ? 0 : messageAt + message.length).split('\n');
  const frames: StackFrame[] = [];
  let isFromHelper = false;
  for (const frame of lines.slice(-4 * MAX_FRAMES).map(parseFrame)) {
    const path = toSlashes(frame?.path ?? '');
    if (frame === undefined || path.startsWith(RUNTIME_FOLDER) || TOOL_PACKAGES.test(path)) {
      continue;
    }
    if (LONGCHECK_FILES.test(path)) {
      isFromHelper ||= frames.length === 0;
    } else if (frames.length < MAX_FRAMES) {
      frames.push(frame);
    }
  }
  return { frames, isFromHelper };
}

export function relativeFrame(root: string, frame: StackFrame): StackFrame {
  return { ...frame, path: toSlashes(relative(root, frame.path)).slice(0, 4096) };
}

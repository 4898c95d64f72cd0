import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Realm } from './loading/transform.ts';

const STACK_DEPTH = 32;
const FRAME = /^\s*at (?:async )?(?:.*? \()?((?:file:|\/|[A-Z]:\\).*?):(\d+):\d+\)?$/gm;
const CATCHER = /\btry\s*\{|\bexpect\s*\(|\b(?:throws|throwsAsync|rejects)\s*\(/;

const linesByPath = new Map<string, readonly string[]>();

function linesOf(path: string): readonly string[] {
  let lines = linesByPath.get(path);
  if (lines === undefined) {
    try {
      lines = readFileSync(path, 'utf8').split('\n');
    } catch {
      lines = [];
    }
    linesByPath.set(path, lines);
  }
  return lines;
}

/** A line up to its assert, and the lines that open the blocks round it, judged by indentation. */
function enclosingText(lines: readonly string[], line: number): string {
  const own = lines[line - 1] ?? '';
  const enclosing = [own.replace(/\b(?:fc\.assert\s*\(|assert\s*\(\s*(?:fc\.)?(?:asyncP|p)roperty).*/, '')];
  let indentation = own.search(/\S/);
  for (let index = line - 2; index >= 0 && indentation > 0; index -= 1) {
    const text = lines[index] ?? '';
    const start = text.search(/\S/);
    if (start >= 0 && start < indentation) {
      const closing = lines.slice(line).find((later) => later.search(/\S/) === start) ?? '';
      enclosing.push(/^\s*\}\s*finally\b/.test(closing) ? '' : text);
      indentation = start;
    }
  }
  return enclosing.join('\n');
}

/** An error that marks the running call. Its stack is put into words only if somebody reads it. */
export function markCallSite(realm: Realm): Error {
  const { stackTraceLimit } = realm.Error;
  realm.Error.stackTraceLimit = STACK_DEPTH;
  // The realm's own errors go through its runner's source maps.
  const site = new realm.Error();
  realm.Error.stackTraceLimit = stackTraceLimit;
  return site;
}

/** Whether the code round an assert looks as if it catches the failure. What decides is how the test ends. */
export function mayBeCaught({ stack }: Error): boolean {
  const own = fileURLToPath(import.meta.url);
  return [...String(stack).matchAll(FRAME)].some(([, name = '', line]) => {
    const path = name.startsWith('file:') ? fileURLToPath(name) : name;
    const isProjects = path !== own && !path.includes('node_modules');
    return isProjects && CATCHER.test(enclosingText(linesOf(path), Number(line)));
  });
}

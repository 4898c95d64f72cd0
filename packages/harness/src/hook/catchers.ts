import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { AssertCall } from './assert-call.ts';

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
      enclosing.push(text);
      indentation = start;
    }
  }
  return enclosing.join('\n');
}

function currentStack({ copy: { realm } }: AssertCall): string {
  const { stackTraceLimit } = realm.Error;
  realm.Error.stackTraceLimit = STACK_DEPTH;
  // The realm's own errors go through its runner's source maps.
  const { stack } = new realm.Error();
  realm.Error.stackTraceLimit = stackTraceLimit;
  return typeof stack === 'string' ? stack : '';
}

/**
 * Whether the test may catch this assert's failure, or be told of it some other way. It must be asked from
 * inside the call. It is only a reason to look closer: what decides is how the test ends.
 */
export function mayBeCaught(call: AssertCall): boolean {
  const { reporter, asyncReporter, noDefaultPlugins } = call.parameters;
  if (reporter !== undefined || asyncReporter !== undefined || noDefaultPlugins === true) {
    return true;
  }
  const own = fileURLToPath(import.meta.url);
  return [...currentStack(call).matchAll(FRAME)].some(([, name = '', line]) => {
    const path = name.startsWith('file:') ? fileURLToPath(name) : name;
    const isProjects = path !== own && !path.includes('node_modules');
    return isProjects && CATCHER.test(enclosingText(linesOf(path), Number(line)));
  });
}

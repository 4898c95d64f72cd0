// What the source round an assert says of the fate of its error. Only the test's end says whether it is a failure.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { stackOf } from './call-sites.ts';

const FRAME = /^\s*at (?:async )?(?:.*? \()?((?:file:|node:|\/|[A-Z]:\\).*?):(\d+):(\d+)\)?$/gm;
const CATCHER = /\btry\s*\{|\bexpect\s*\(|\b(?:throws|throwsAsync|rejects)\s*\(/;
const EXPECTS_NO_ERROR = /\.resolves\b|\.not\.toThrow|^(?!.*\bcatch\b).*\}\s*finally\b/;

const TEST_HEAD = /^\s*(?:await )?(?:t\.)?(?:it|test|specify)\b[\w.]*\s*[(`]/;
const MAY_CATCH = /\b(?:try|catch|then|rejects|throwsAsync|allSettled)\b/;
/** What stands before a call that is a statement, or the body of an arrow function. */
const BARE_CALL = /(?:^|[;{}]|=>)\s*(?:(?:await|return)\s+)?(?:\w+\.)*$/;
const AWAITED_CALL = /(?:=>|(?:^|[;{}]|=>)\s*(?:await|return)\s)\s*(?:\w+\.)*$/;
/** These hand an error on to the runner. */
const RUNNER_CODE =
  /^node:(?!assert)|[\\/]node_modules[\\/](?:@vitest[\\/]runner|vitest|jest-circus|mocha|ava|@fast-check|fast-check)[\\/]/;

interface Frame {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

const ownPath = fileURLToPath(import.meta.url);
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

function framesOf(site: Error): Frame[] {
  return [...stackOf(site).matchAll(FRAME)]
    .map(([, name = '', line, column]) => ({
      path: name.startsWith('file:') ? fileURLToPath(name) : name,
      line: Number(line),
      column: Number(column),
    }))
    .filter(({ path }) => path !== ownPath);
}

function isProjects({ path }: Frame): boolean {
  return !path.startsWith('node:') && !path.includes('node_modules');
}

/** A line up to its assert, and the lines that open the blocks round it, judged by indentation. */
function enclosingText({ path, line }: Frame): string {
  const lines = linesOf(path);
  const enclosing: string[] = [];
  let indentation = Infinity;
  for (let index = line - 1; index >= 0 && indentation > 0; index -= 1) {
    const text = lines[index] ?? '';
    const start = text.search(/\S/);
    if (start >= 0 && start < indentation) {
      const next = lines.slice(line).find((later) => later.search(/\S/) === start) ?? '';
      const closing = /^\s*[})]/.test(next) ? next : '';
      if (!EXPECTS_NO_ERROR.test(text + closing)) {
        enclosing.push(
          text.replace(/\b(?:fc\.assert\s*\(|assert\s*\(\s*(?:fc\.)?(?:asyncP|p)roperty).*/, ''),
        );
      }
      indentation = start;
    }
  }
  return enclosing.join('\n');
}

/** Whether the code round an assert looks as if it expects the failure. */
export function mayBeCaught(site: Error): boolean {
  return framesOf(site).some((frame) => isProjects(frame) && CATCHER.test(enclosingText(frame)));
}

/** The lines of the test, or else of the top-level statement, that a frame is in. */
function blockOf({ path, line }: Frame): readonly string[] {
  const lines = linesOf(path);
  const isHead = (text: string): boolean => TEST_HEAD.test(text) || /^\w/.test(text);
  const start = lines.slice(0, line).findLastIndex(isHead);
  const length = lines.slice(line).findIndex(isHead);
  return lines.slice(Math.max(start, 0), length < 0 ? undefined : line + length);
}

function handsErrorOn(frame: Frame, isAsync: boolean): boolean {
  if (!isProjects(frame)) {
    return RUNNER_CODE.test(frame.path);
  }
  const before = linesOf(frame.path)[frame.line - 1]?.slice(0, frame.column - 1);
  const isBare = before !== undefined && (isAsync ? AWAITED_CALL : BARE_CALL).test(before);
  return isBare && !MAY_CATCH.test(blockOf(frame).join('\n'));
}

/**
 * Whether nothing stands between an assert and its runner that could catch the error: each call on the way is a
 * plain statement, in a test or a helper with no `try` or `catch` anywhere. False wherever there is doubt.
 */
export function cannotBeCaught(site: Error, isAsync: boolean): boolean {
  const frames = framesOf(site);
  const outermost = frames.findLastIndex(isProjects);
  const test = frames[outermost];
  if (test === undefined) {
    return frames.some(({ path }) => path.includes('@fast-check'));
  }
  const withCaller = frames.slice(0, outermost + 2);
  return TEST_HEAD.test(blockOf(test)[0] ?? '') && withCaller.every((frame) => handsErrorOn(frame, isAsync));
}

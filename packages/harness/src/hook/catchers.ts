// What the source round an assert says of the fate of its error. Only the test's end says whether it is a failure.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runnerPattern } from '@longcheck/runners/in-process/in-process-adapters';
import { mask } from '@longcheck/runners/source-mask';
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
const RUNNER_CODE = runnerPattern('testCaller', /^node:(?!assert)|[\\/]node_modules[\\/]@?fast-check[\\/]/);

interface CallPosition {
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

function framesOf(site: Error): CallPosition[] {
  return [...stackOf(site).matchAll(FRAME)]
    .map(([, name = '', line, column]) => ({
      path: name.startsWith('file:') ? fileURLToPath(name) : name,
      line: Number(line),
      column: Number(column),
    }))
    .filter(({ path }) => path !== ownPath);
}

function isProjects({ path }: CallPosition): boolean {
  return !path.startsWith('node:') && !path.includes('node_modules');
}

/** A line up to its assert, and the lines that open the blocks round it, judged by indentation. */
function enclosingText({ path, line }: CallPosition): string {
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

/** The text of the test, or else of the top-level statement, that a frame is in: before its call, and from there on. */
function blockOf({ path, line, column }: CallPosition): { before: string; rest: string } {
  const lines = linesOf(path);
  const isHead = (text: string): boolean => TEST_HEAD.test(text) || /^\w/.test(text);
  const start = Math.max(lines.slice(0, line).findLastIndex(isHead), 0);
  const length = lines.slice(line).findIndex(isHead);
  const block = mask(lines.slice(start, length < 0 ? undefined : line + length).join('\n'));
  const at = lines.slice(start, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  return { before: block.slice(0, at), rest: block.slice(at) };
}

/** What follows a call's arguments. A predicate among those may catch what it likes. */
function afterArguments(call: string): string {
  let depth = 0;
  for (const { 0: bracket, index } of call.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth <= 0) {
      return call.slice(index + 1);
    }
  }
  return call;
}

function handsErrorOn(frame: CallPosition, isAsync: boolean): boolean {
  if (!isProjects(frame)) {
    return RUNNER_CODE.test(frame.path);
  }
  const { before, rest } = blockOf(frame);
  const isBare = (isAsync ? AWAITED_CALL : BARE_CALL).test(before.slice(before.lastIndexOf('\n') + 1));
  return isBare && /^\w+\s*[(<]/.test(rest) && !MAY_CATCH.test(`${before} ${afterArguments(rest)}`);
}

/**
 * Whether nothing stands between an assert and its runner that could catch the error: each call on the way is a
 * plain statement, in a test or a helper with no `try` or `catch` outside that call. False wherever there is doubt.
 */
export function cannotBeCaught(site: Error, isAsync: boolean): boolean {
  const frames = framesOf(site);
  const outermost = frames.findLastIndex(isProjects);
  const test = frames[outermost];
  if (test === undefined) {
    return frames.some(({ path }) => path.includes('@fast-check'));
  }
  const withCaller = frames.slice(0, outermost + 2);
  return TEST_HEAD.test(blockOf(test).before) && withCaller.every((frame) => handsErrorOn(frame, isAsync));
}

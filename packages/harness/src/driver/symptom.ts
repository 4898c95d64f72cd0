import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { signatureOf } from '@longcheck/judge/signatures';
import type { FailureKind, StackFrame, Symptom } from '@longcheck/protocol/finding';
import { MAX_EXAMPLE_CHARACTERS } from '@longcheck/protocol/limits';
import { originalFrame } from './original-frames.ts';
import { MAX_FRAMES, readStack, relativeFrame, type Stack } from './stack.ts';
import type { Subject } from './subject.ts';

/** A function by such a name throws on behalf of its caller, so the caller is part of the place. */
const THROWING_HELPER =
  /assert|invariant|expect|ensure|verify|require|panic|unreachable|raise|throw|fail|error|abort|^check$/i;
const MAX_FRAMES_OF_PLACE = 3;

/** A longer line is minified code, which says nothing about the place. */
const MAX_SOURCE_LINE_LENGTH = 400;

const MAX_CAUSES = 8;

interface Thrown {
  readonly name: string;
  readonly message: string;
  readonly stack: Stack;
  /** Its `cause`, and the `errors` of an `AggregateError`. */
  readonly wrapped: readonly unknown[];
}

const sourceLines = new Map<string, readonly string[]>();

/**
 * The signature is the kind of error and the text of the line that threw it. So it survives edits elsewhere,
 * and the values in a message do not matter. Only without such a line does the message count, values masked.
 * The line is the one that ran, which is there whether or not a build wrote a source map.
 */
export function describeSymptom(where: Pick<Subject, 'root'>, kind: FailureKind, error: unknown): Symptom {
  if (kind === 'falsified' && error === undefined) {
    return { kind, signature: 'falsified false', message: 'Property failed by returning false', frames: [] };
  }
  const thrown = readThrown(error);
  const root = rootCause(thrown);
  const isBare = thrown.name === '' || (kind !== 'falsified' && thrown.name === 'Error');
  const outer = isBare ? thrown.message : `${thrown.name}: ${thrown.message}`;
  const showsRoot = root === thrown || outer.endsWith(`: ${root.message}`);
  const message = showsRoot ? outer : `${outer} (caused by ${root.name}: ${root.message})`;
  const frames =
    root === thrown ? thrown.stack.frames : withoutOverlap(root.stack.frames, thrown.stack.frames);
  return {
    kind,
    signature: signatureOfThrown(kind, root),
    message: message.slice(0, MAX_EXAMPLE_CHARACTERS),
    frames: frames.slice(0, MAX_FRAMES).map((frame) => relativeFrame(where.root, originalFrame(frame))),
  };
}

/** The frames of an inner error, and then those of its wrapper that it lacks. */
function withoutOverlap(inner: readonly StackFrame[], outer: readonly StackFrame[]): StackFrame[] {
  const isInner = ({ path, line }: StackFrame): boolean =>
    inner.some((frame) => frame.path === path && frame.line === line);
  return [...inner, ...outer.filter((frame) => !isInner(frame))];
}

function readThrown(error: unknown): Thrown {
  const noStack = { frames: [], isFromHelper: false };
  try {
    // Not `instanceof`: under Jest, errors come from another realm.
    const { name, message, stack, cause, errors } = Object(error) as Record<string, unknown>;
    const inner: unknown[] = Array.isArray(errors) ? errors.slice(0, MAX_CAUSES) : [];
    const wrapped = cause === undefined ? inner : [cause, ...inner];
    if (typeof message === 'string') {
      const frames = typeof stack === 'string' ? readStack(stack, message) : noStack;
      return { name: typeof name === 'string' ? name : 'Error', message, stack: frames, wrapped };
    }
    return { name: '', message: typeof error === 'string' ? error : inspect(error), stack: noStack, wrapped };
  } catch {
    return {
      name: '',
      message: 'A value that cannot be printed was thrown',
      stack: noStack,
      wrapped: [],
    };
  }
}

/** An error that only wraps another would make all that it wraps one bug. */
function rootCause(thrown: Thrown): Thrown {
  let root = thrown;
  for (let depth = 0; depth < MAX_CAUSES; depth++) {
    const cause = root.wrapped.map(readThrown).find(({ stack }) => stack.frames.length > 0);
    if (cause === undefined) {
      break;
    }
    root = cause;
  }
  return root;
}

function signatureOfThrown(kind: FailureKind, { name, message, stack }: Thrown): string {
  // Which frame overflows the stack is a matter of chance too.
  const isOverflow = message.startsWith('Maximum call stack size');
  const place = isOverflow || stack.isFromHelper ? undefined : placeOf(stack.frames);
  return signatureOf(kind, name, message, place);
}

function placeOf(frames: readonly StackFrame[]): string | undefined {
  const parts: string[] = [];
  for (const frame of frames.slice(0, MAX_FRAMES_OF_PLACE)) {
    // Without the receiver's class, and the names that runners give to what has none.
    const name = frame.functionName
      .replace(/ \[as .*/, '')
      .replace(/.*[. ]/, '')
      .replace(/^(<anonymous>|eval)$/, '');
    const line = sourceLine(frame);
    if (line === undefined) {
      return undefined;
    }
    parts.push(name, line.replace(/[\s;'"`]/g, ''));
    if (!THROWING_HELPER.test(name)) {
      break;
    }
  }
  return parts.length === 0 ? undefined : parts.join('\n');
}

function sourceLine({ path, line }: StackFrame): string | undefined {
  let lines = sourceLines.get(path);
  if (lines === undefined) {
    try {
      lines = readFileSync(path, 'utf8').split('\n');
    } catch {
      lines = [];
    }
    sourceLines.set(path, lines);
  }
  const text = lines[line - 1];
  return text !== undefined && text.length <= MAX_SOURCE_LINE_LENGTH ? text : undefined;
}

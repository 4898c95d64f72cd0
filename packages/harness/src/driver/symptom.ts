import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import type { FailureKind, StackFrame, Symptom } from '@longcheck/protocol/finding';
import { MAX_EXAMPLE_CHARACTERS } from '@longcheck/protocol/limits';
import { readStack, relativeFrame } from './stack.ts';
import type { Stack } from './stack.ts';
import type { Subject } from './subject.ts';

/** A function by such a name throws on behalf of its caller, so the caller is part of the place. */
const THROWING_HELPER =
  /assert|invariant|expect|ensure|verify|require|panic|unreachable|raise|throw|fail|error|abort|^check$/i;
const MAX_FRAMES_OF_PLACE = 3;

/** A longer line is minified code, which says nothing about the place. */
const MAX_SOURCE_LINE_LENGTH = 400;

const MAX_CAUSES = 8;

type Where = Pick<Subject, 'root' | 'mapFrame'>;

interface Thrown {
  readonly name: string;
  readonly message: string;
  readonly stack: Stack;
  readonly cause: unknown;
}

const sourceLines = new Map<string, readonly string[]>();

/**
 * The signature is the kind of error and the text of the line that threw it. So it survives edits elsewhere,
 * and the values in a message do not matter. Only without such a line does the message count, values masked.
 */
export function describeSymptom(where: Where, kind: FailureKind, error: unknown): Symptom {
  if (kind === 'falsified' && error === undefined) {
    return { kind, signature: 'falsified false', message: 'Property failed by returning false', frames: [] };
  }
  const thrown = readThrown(where, error);
  const isBare = thrown.name === '' || (kind !== 'falsified' && thrown.name === 'Error');
  const message = isBare ? thrown.message : `${thrown.name}: ${thrown.message}`;
  return {
    kind,
    // Where a loop is interrupted is a matter of chance.
    signature:
      kind === 'hang' || kind === 'out-of-memory' ? kind : signatureOf(kind, rootCause(where, thrown)),
    message: message.slice(0, MAX_EXAMPLE_CHARACTERS),
    frames: thrown.stack.frames.map((frame) => relativeFrame(where.root, frame)),
  };
}

function readThrown({ mapFrame }: Where, error: unknown): Thrown {
  const noStack = { frames: [], isFromHelper: false };
  try {
    // Not `instanceof`: under Jest, errors come from another realm.
    const { name, message, stack, cause } = Object(error) as Record<string, unknown>;
    if (typeof message === 'string') {
      const frames = typeof stack === 'string' ? readStack(stack, message, mapFrame) : noStack;
      return { name: typeof name === 'string' ? name : 'Error', message, stack: frames, cause };
    }
    return { name: '', message: typeof error === 'string' ? error : inspect(error), stack: noStack, cause };
  } catch {
    return {
      name: '',
      message: 'A value that cannot be printed was thrown',
      stack: noStack,
      cause: undefined,
    };
  }
}

/** An error that only wraps another would make all that it wraps one bug. */
function rootCause(where: Where, thrown: Thrown): Thrown {
  let root = thrown;
  for (let depth = 0; depth < MAX_CAUSES && root.cause !== undefined; depth++) {
    const cause = readThrown(where, root.cause);
    if (cause.stack.frames.length === 0) {
      break;
    }
    root = cause;
  }
  return root;
}

function signatureOf(kind: FailureKind, { name, message, stack }: Thrown): string {
  // Which frame overflows the stack is a matter of chance too.
  const isOverflow = message.startsWith('Maximum call stack size');
  const place = isOverflow || stack.isFromHelper ? undefined : placeOf(stack.frames);
  const detail = place ?? maskValues(message, name === '');
  const digest = createHash('sha256').update(JSON.stringify(detail)).digest('hex').slice(0, 16);
  return `${kind} ${name.slice(0, 100)} ${digest}`;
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

/** The first line, up to where its values begin. A thrown string may be all value, so only its first word counts. */
function maskValues(message: string, isBareValue: boolean): string {
  const [firstLine = ''] = message.slice(0, 200).split('\n');
  const [words = ''] = firstLine.replace(/-?\d[\w.+-]*/g, '#').split(/["'`[{(:=]/);
  return isBareValue ? (/^[A-Za-z]{4,} /.exec(words)?.[0] ?? '') : words.trim();
}

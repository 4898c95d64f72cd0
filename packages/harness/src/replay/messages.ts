import { writeSync } from 'node:fs';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { PropertyIdentity } from '@longcheck/protocol/property';
import { abridge, plain, plainLines } from '@longcheck/protocol/terminal-text';
import type { Realm } from '@longcheck/runners/in-process/realm';
import type { Replay } from '../driver/replay.ts';
import { errorToolsOf } from '../hook/call-sites.ts';
import type { StoredExample } from './store.ts';

/** A few screens. `longcheck failures --json` has the whole text. */
const MAX_SHOWN_CHARACTERS = 8000;
const MAX_MENTIONED_CHARACTERS = 200;
const STANDARD_ERROR = 2;

export interface FailedExample {
  readonly stored: StoredExample;
  readonly replay: Replay;
}

/** Writes to the descriptor, because runners capture the console and tests assert on it. */
export function notify(message: string): void {
  try {
    writeSync(STANDARD_ERROR, `longcheck: ${message}\n`);
  } catch {
    // A closed or full standard error is no reason to fail a test.
  }
}

function safeLines(text: string): string {
  return plainLines(abridge(stripVTControlCharacters(text), MAX_SHOWN_CHARACTERS)).join('\n');
}

export function describeProperty({ file, name }: PropertyIdentity): string {
  return plain(`"${abridge(name, MAX_MENTIONED_CHARACTERS)}" in ${file}`);
}

/** One line that lets a reader find the failure. */
export function describeExample(stored: StoredExample, property: PropertyIdentity): string {
  const printed = plain(abridge(stored.example.printed, MAX_MENTIONED_CHARACTERS));
  const link = stored.url === undefined ? '' : `, ${plain(stored.url)}`;
  return `failure ${plain(stored.failureId)} of ${describeProperty(property)}: ${printed}${link}`;
}

export function staleMessage(stored: StoredExample, property: PropertyIdentity): string {
  const cause = 'The arbitraries no longer produce this value. That does not show that the bug is fixed.';
  return `stale example of ${describeExample(stored, property)}. ${cause}`;
}

function describeFailure({ stored, replay }: FailedExample, property: PropertyIdentity): string {
  const id = plain(stored.failureId);
  const kind = replay.symptom?.kind ?? 'falsified';
  const { file, name } = stored.property;
  return [
    `Property failed on a stored example (Longcheck failure ${id}${stored.status === 'fixed' ? ', once fixed' : ''})`,
    `Counterexample: ${plain(abridge(replay.printed, MAX_SHOWN_CHARACTERS))}`,
    `Got ${kind === 'falsified' ? '' : `${kind}: `}${safeLines(replay.symptom?.message ?? '')}`,
    ...(file === property.file && name === property.name
      ? []
      : [`Stored for ${describeProperty(stored.property)}`]),
    ...(stored.url === undefined ? [] : [`Details: ${plain(stored.url)}`]),
    `Run it alone: npx longcheck replay ${id}`,
  ].join('\n');
}

export function failureMessage(failures: readonly FailedExample[], property: PropertyIdentity): string {
  return failures.map((failure) => describeFailure(failure, property)).join('\n\n');
}

/** Runners print a cause as it is, and a fuzzer's input may be in it. One that is not safe to show is copied. */
function safeCause(error: unknown, realm: Realm): unknown {
  const { message, stack } = (typeof error === 'object' ? (error ?? {}) : { message: error }) as Record<
    string,
    unknown
  >;
  const texts = [message, stack].filter((text) => typeof text === 'string');
  const colourless = texts.map((text) => text.replaceAll(/\p{Cc}\[[\d;]*m/gu, '').trimEnd());
  if (colourless.every((text) => safeLines(text) === text.replaceAll('\t', '  '))) {
    return error;
  }
  const copy = new (errorToolsOf(realm).Error)(safeLines(texts[0] ?? ''));
  const frames = typeof stack === 'string' ? stack.split('\n').filter((line) => /^\s+at /.test(line)) : [];
  copy.stack = [`Error: ${copy.message}`, ...frames.map(plain)].join('\n');
  return copy;
}

/** What `fc.assert` throws. Like fast-check's own error, it has the original one as its cause. */
export function failureError(
  failures: readonly FailedExample[],
  property: PropertyIdentity,
  realm: Realm,
  root: string,
): Error {
  const cause = failures[0]?.replay.error;
  const options = cause === undefined ? {} : { cause: safeCause(cause, realm) };
  const error = new (errorToolsOf(realm).Error)(failureMessage(failures, property), options);
  // Longcheck's own frames would make a runner point at them, and not at the test.
  const frames = failures[0]?.replay.symptom?.frames ?? [];
  const lines = frames.map(({ functionName, path, line, column }) => {
    const position = plain(`${resolve(root, path)}:${line}:${column}`);
    return `    at ${functionName === '' ? position : `${plain(functionName)} (${position})`}`;
  });
  error.stack = [`Error: ${error.message}`, ...lines].join('\n');
  return error;
}

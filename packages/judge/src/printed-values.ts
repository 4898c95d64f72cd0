// Reads the text of `fc.stringify`, which is all that an example has of a plain value, and an older one of any.

import type { Structure } from './structures.ts';

/** fast-check's values that print what a run did with them, which a fix changes. */
export type StatefulKind = 'commands' | 'gen' | 'stream' | 'scheduler' | 'context' | 'function';

export interface StatefulPart {
  readonly kind: StatefulKind;
  /** After the run. */
  readonly printed: string;
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}(),:]|[^"[\]{}(),:]+|"/gs;
const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '(': ')', '{': '}' };
const ENDS_OF_VALUE = new Set([',', ':', ']', ')', '}']);

/** Throws a SyntaxError where a value's own `toString` has left brackets open. */
export function parsePrinted(printed: string): Structure {
  const tokens = printed.match(TOKEN) ?? [];
  let at = 0;

  function expect(token: string | undefined): void {
    if (tokens[at++] !== token) {
      throw new SyntaxError(`A printed value lacks ${token ?? 'its end'}.`);
    }
  }

  function listOf<Item>(opener: string, readItem: () => Item): Item[] {
    const items: Item[] = [];
    while (tokens[at] !== CLOSERS[opener]) {
      if (items.length > 0) {
        expect(',');
      }
      items.push(readItem());
    }
    at++;
    return items;
  }

  function readField(): [string, Structure] {
    const key = readValue();
    expect(':');
    const isQuoted = typeof key === 'string' && key.startsWith('"');
    return [isQuoted ? (JSON.parse(key) as string) : JSON.stringify(key), readValue()];
  }

  function readValue(): Structure {
    const pieces: Structure[] = [];
    for (let token = tokens[at]; token !== undefined && !ENDS_OF_VALUE.has(token); token = tokens[at]) {
      at++;
      if (token === '{') {
        pieces.push({ type: token, fields: listOf(token, readField) });
      } else {
        pieces.push(
          token === '[' || token === '(' ? { type: token, items: listOf(token, readValue) } : token,
        );
      }
    }
    return pieces.length === 1
      ? (pieces[0] as Structure)
      : (withoutPrototype(pieces) ?? { type: '', items: pieces });
  }

  const value = readValue();
  expect(undefined);
  return value;
}

/** fast-check 3 prints `{__proto__:null}` as `Object.create(null)`, and assigns any fields to that. */
function withoutPrototype([callee, call]: readonly Structure[]): Structure | undefined {
  if (callee === 'Object.create') {
    return { type: '{', fields: [['"__proto__"', 'null']] };
  }
  const [target, source] =
    callee === 'Object.assign' && typeof call === 'object' && 'items' in call ? call.items : [];
  return typeof target === 'object' && 'fields' in target && typeof source === 'object' && 'fields' in source
    ? { type: '{', fields: [...target.fields, ...source.fields] }
    : undefined;
}

/** Where in `stored` a part that begins at `from` may end, if it is this part as an earlier run left it. */
function endsOf({ kind, printed }: StatefulPart, stored: string, from: number): number[] {
  const endsAt = (closer: string): number[] =>
    [...stored.slice(from).matchAll(new RegExp(closer, 'g'))].map(
      (match) => from + match.index + match[0].length,
    );
  switch (kind) {
    // A schedule is in the tree, and a log is no input.
    case 'scheduler':
      return stored.startsWith('schedulerFor()`', from) ? endsAt('(?<!\\(\\))`').slice(0, 1) : [];
    case 'context':
      return stored.startsWith('{"logs":[', from) ? endsAt('\\]\\}') : [];
    case 'function': {
      const definition = withoutCalls(printed);
      return endsAt('\\n\\}').filter((end) => withoutCalls(stored.slice(from, end)) === definition);
    }
    // The failing run stopped early, so it shows the start of what a passing one does.
    case 'commands':
    case 'gen':
    case 'stream': {
      const closer = { commands: '', gen: ']', stream: /…\)$|,\/\*[^*]*\*\/\]\)$/.exec(printed)?.[0] ?? '' }[
        kind
      ];
      const ends = stored.startsWith(printed, from) ? [from + printed.length] : [];
      for (let at = 1; at < printed.length && printed[at - 1] === stored[from + at - 1]; at++) {
        if (printed[at] === ',' && stored.startsWith(closer, from + at)) {
          ends.push(from + at + closer.length);
        }
      }
      return ends;
    }
  }
}

/** A generated function lists the calls that it got, in comments. */
function withoutCalls(printed: string): string {
  return printed.replace(/\n {2}\/\* .* \*\/(?=\n)/g, '');
}

/** Whether two texts differ only in what the runs did with the parts of `today`, which are given in order. */
export function differsOnlyByRun(stored: string, today: string, parts: readonly StatefulPart[]): boolean {
  let positions = [0];
  let done = 0;
  for (const part of parts) {
    const start = today.indexOf(part.printed, done);
    if (start < 0) {
      return false;
    }
    const between = today.slice(done, start);
    const starts = positions.filter((position) => stored.startsWith(between, position));
    positions = [...new Set(starts.flatMap((position) => endsOf(part, stored, position + between.length)))];
    done = start + part.printed.length;
  }
  return positions.some((position) => stored.slice(position) === today.slice(done));
}

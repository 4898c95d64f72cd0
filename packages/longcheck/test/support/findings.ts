import type { Finding } from '@longcheck/protocol/finding';
import { encodeTree } from '@longcheck/protocol/tree-codec';

export const property = { id: '0123456789abcdef', file: 'test/a.test.js', name: 'holds', position: 0 };

export function exampleOf(value: number, printed = `[${value}]`) {
  return { version: 1, tree: encodeTree({ root: { kind: 'integer', value }, seed: 0 }), printed } as const;
}

export function findingOf(value: number, changes: Partial<Finding> = {}): Finding {
  return {
    kind: 'falsified',
    signature: 'one bug',
    message: 'wrong',
    frames: [],
    example: exampleOf(value),
    reproducible: true,
    notes: [],
    strategy: 'plain',
    runsToFind: 1,
    freeArguments: [],
    suspectLines: [],
    ...changes,
  };
}

/** Text made of all that can steer a terminal, a CI log or a page. */
export const HOSTILE = [
  '\u001b[2J',
  '\u009b',
  '\r',
  '\n',
  '\0',
  '\ud800',
  '\udc00',
  '\u202e',
  '\u2028',
  '\uffff',
  '\u0085',
  '\t',
  ' ',
  '::error::',
  ':',
  '##[group]',
  '##vso[',
  '#',
  '<b>',
  '</pre>',
  ']]>',
  '&',
  '"',
  '|',
  '`',
  '[a](b)',
  '😀',
  'é',
  'a',
];

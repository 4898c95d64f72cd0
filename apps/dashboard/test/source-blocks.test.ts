import { expect, test } from 'vitest';
import { divideSource } from '../src/text/source-blocks.ts';

const numbered = (count: number): string[] => Array.from({ length: count }, (_, at) => `line ${at + 1}`);

test('a short file is one block', () => {
  expect(divideSource('a\r\nb\n')).toEqual({ lineCount: 2, blocks: [{ firstLine: 1, lines: ['a', 'b'] }] });
  expect(divideSource(numbered(2000).join('\n')).blocks).toHaveLength(1);
});

test('a long file keeps every line under its number', () => {
  const { blocks } = divideSource(numbered(2001).join('\n'));
  expect(blocks.flatMap(({ lines }) => lines)).toEqual(numbered(2001));
  expect(blocks.at(-1)).toEqual({ firstLine: 2001, lines: ['line 2001'] });
});

test('a very long line is cut between characters, and says so', () => {
  const start = 'x'.repeat(1999);
  expect(divideSource(`${start}😀y`).blocks[0]?.lines).toEqual([
    `${start} … the first 1,999 of 2,002 characters`,
  ]);
});

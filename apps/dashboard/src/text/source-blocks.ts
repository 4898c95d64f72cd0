import { formatCount } from './format.ts';

/** A file up to this length is drawn whole. Colours start afresh in each block, so one inside a comment is off. */
export const MAX_WHOLE_LINES = 2000;
const BLOCK_LINES = 200;
/** A minified file is one line, and laying out megabytes of it stops the page. */
const MAX_LINE_CHARACTERS = 2000;

export interface Block {
  readonly firstLine: number;
  readonly lines: readonly string[];
}

export function divideSource(text: string): { blocks: Block[]; lineCount: number } {
  const lines = text
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
    .map(clip);
  const size = lines.length > MAX_WHOLE_LINES ? BLOCK_LINES : lines.length;
  const blocks = Array.from({ length: Math.ceil(lines.length / size) }, (_, at) => ({
    firstLine: at * size + 1,
    lines: lines.slice(at * size, (at + 1) * size),
  }));
  return { blocks, lineCount: lines.length };
}

function clip(line: string): string {
  if (line.length <= MAX_LINE_CHARACTERS) {
    return line;
  }
  // Never half of a character.
  const start = line.slice(0, MAX_LINE_CHARACTERS).replace(/[\uD800-\uDBFF]$/, '');
  return `${start} … the first ${formatCount(start.length)} of ${formatCount(line.length)} characters`;
}

import { CLOSE, OPEN } from '../probes/markers.ts';
import type { Shift } from '../probes/table.ts';

export interface Insertion {
  readonly offset: number;
  /** May be filled in later: an empty insertion only holds its place in the order. */
  text: string;
  /** The offset that a stack position inside the text stands for. */
  readonly anchor: number;
}

/** The only change that instrumenting makes: text added within a line, so that every line stays where it is. */
export class Insertions {
  readonly #code: string;
  readonly #lineStarts: number[];
  readonly #all: Insertion[] = [];
  readonly #used = new Set<number>();

  constructor(code: string) {
    this.#code = code;
    const breaks = [...code.matchAll(/\r\n|[\n\r\u2028\u2029]/g)];
    this.#lineStarts = [0, ...breaks.map((match) => match.index + match[0].length)];
  }

  /** Insertions at one offset keep the order in which they were made. */
  add(offset: number, text: string, anchor = offset): Insertion {
    const insertion = { offset, text, anchor };
    this.#all.push(insertion);
    if (text !== '') this.#used.add(offset);
    return insertion;
  }

  isUsed(offset: number): boolean {
    return this.#used.has(offset);
  }

  /** The line counts from 1 and the column from 0, as in source map libraries. */
  positionOf(offset: number): { line: number; column: number } {
    let low = 0;
    let high = this.#lineStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.#lineStarts[low]! };
  }

  apply(): { code: string; shifts: Shift[] } {
    const filled = this.#all.filter(({ text }) => text !== '');
    const pieces: string[] = [];
    const shifts: Shift[] = [];
    let copied = 0;
    for (const { offset, text, anchor } of filled.sort((left, right) => left.offset - right.offset)) {
      const marked = OPEN + text + CLOSE;
      pieces.push(this.#code.slice(copied, offset), marked);
      copied = offset;
      const { line, column } = this.positionOf(offset);
      shifts.push([line, column, marked.length, Math.max(0, column + anchor - offset)]);
    }
    pieces.push(this.#code.slice(copied));
    return { code: pieces.join(''), shifts };
  }
}

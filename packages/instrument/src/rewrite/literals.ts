import type { AnyNode } from 'acorn';
import type { ScopeConstants } from '../probes/table.ts';
import { literalValue, unwrap } from './syntax.ts';

/** Longer strings are prose or data, not tokens. */
const MAX_STRING_LENGTH = 128;
/** Of each type, for one function: a table of data must not drown the dictionary. */
const MAX_LITERALS = 512;
/** Below the tab, a number is far more often a count than a character. */
const FIRST_LIKELY_CHARACTER = 9;
const LAST_CODE_POINT = 0x10ffff;

const FOLDS: Readonly<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '**': (left, right) => left ** right,
  '<<': (left, right) => left << right,
};

/** The value of a literal, or of arithmetic on literals such as `24 * 60 * 60`. */
export function constantValue(wrapped: AnyNode): number | bigint | string | undefined {
  const node = unwrap(wrapped);
  if (node.type !== 'BinaryExpression') return literalValue(node);
  const right = constantValue(node.right);
  if (typeof right !== 'number') return undefined;
  const left = constantValue(node.left);
  return typeof left === 'number' ? FOLDS[node.operator]?.(left, right) : undefined;
}

/** Collects the literals of one function for the dictionary. */
export class Literals {
  /** Above zero within text that no input is compared with: error messages, test titles, module names. */
  muted = 0;
  readonly #parent: number | undefined;
  readonly #numbers = new Set<number>();
  readonly #bigints = new Set<string>();
  readonly #strings = new Set<string>();
  readonly #patterns: { source: string; flags: string }[] = [];

  constructor(parent: number | undefined) {
    this.#parent = parent;
  }

  add(value: number | bigint | string | undefined): void {
    if (value === undefined || this.muted > 0) return;
    if (typeof value === 'bigint') this.#bigints.add(String(value));
    else if (typeof value === 'number' && Number.isFinite(value)) this.#numbers.add(value);
    else if (typeof value === 'string' && value !== '' && value.length <= MAX_STRING_LENGTH) {
      this.#strings.add(value);
    }
  }

  addPattern(source: string, flags: string): void {
    if (this.muted === 0) this.#patterns.push({ source, flags });
  }

  finish(readsCharacterCodes: boolean): ScopeConstants {
    const numbers = [...this.#numbers].slice(0, MAX_LITERALS);
    const codes = readsCharacterCodes ? numbers.filter(isLikelyCharacter) : [];
    const strings = new Set([...this.#strings, ...codes.map((code) => String.fromCodePoint(code))]);
    return {
      parent: this.#parent,
      numbers,
      bigints: [...this.#bigints].slice(0, MAX_LITERALS),
      strings: [...strings].slice(0, MAX_LITERALS),
      patterns: this.#patterns.slice(0, MAX_LITERALS),
    };
  }
}

function isLikelyCharacter(code: number): boolean {
  return Number.isInteger(code) && code >= FIRST_LIKELY_CHARACTER && code <= LAST_CODE_POINT;
}

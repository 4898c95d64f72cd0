import type { Comparison, Constants, Operand } from '../observation.ts';
import { samplePattern } from '../patterns/sample.ts';
import type { Rng } from '../random.ts';
import { MAX_OPERANDS, MAX_OPERAND_LENGTH } from '../tuning/mutation.ts';

const NO_CONSTANTS: Constants = { numbers: [], bigints: [], strings: [], patterns: [] };

/** Values that the code knows: its literals, and what it has compared inputs with. */
export class Dictionary {
  /** Of all the code that has run. */
  everywhere = NO_CONSTANTS;
  /** Of the code that the input now being mutated is kept for. */
  nearby: Constants | undefined;
  readonly #operands: Operand[] = [];
  readonly #known = new Set<Operand>();
  readonly #rng: Rng;

  constructor(rng: Rng) {
    this.#rng = rng;
  }

  learn(comparisons: readonly Comparison[]): void {
    for (const comparison of comparisons) {
      if ('right' in comparison) {
        this.#remember(comparison.right);
      } else if ('part' in comparison) {
        this.#remember(comparison.part);
      } else if ('key' in comparison) {
        this.#remember(comparison.key);
      } else if ('members' in comparison) {
        this.#remember(this.#rng.pick(comparison.members) ?? 0);
      }
    }
  }

  number(): number | bigint | undefined {
    const operand = this.#rng.pick(this.#operands);
    if (operand !== undefined && typeof operand !== 'string' && this.#rng.chance(0.3)) {
      return operand;
    }
    const { numbers, bigints } = this.#constants();
    return this.#rng.pick<number | bigint>(bigints.length > 0 && this.#rng.chance(0.3) ? bigints : numbers);
  }

  string(): string | undefined {
    const rng = this.#rng;
    const operand = rng.pick(this.#operands);
    if (typeof operand === 'string' && rng.chance(0.4)) {
      return operand;
    }
    const { strings, patterns } = this.#constants();
    const pattern = strings.length === 0 || rng.chance(0.25) ? rng.pick(patterns) : undefined;
    return pattern === undefined ? rng.pick(strings) : samplePattern(rng, pattern, rng.chance(0.3));
  }

  any(): Operand | undefined {
    return this.#rng.chance(0.6) ? (this.string() ?? this.number()) : (this.number() ?? this.string());
  }

  #constants(): Constants {
    return this.nearby !== undefined && this.#rng.chance(0.5) ? this.nearby : this.everywhere;
  }

  #remember(operand: Operand): void {
    if (this.#known.has(operand) || (typeof operand === 'string' && operand.length > MAX_OPERAND_LENGTH)) {
      return;
    }
    const isFull = this.#operands.length === MAX_OPERANDS;
    const position = isFull ? this.#rng.below(MAX_OPERANDS) : this.#operands.length;
    this.#known.delete(this.#operands[position] as Operand);
    this.#known.add(operand);
    this.#operands[position] = operand;
  }
}

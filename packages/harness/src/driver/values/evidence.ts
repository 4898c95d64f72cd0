import type { Structure } from '@longcheck/judge/structures';
import { PLAIN, UNKNOWN, type Described, type RebuiltValue } from '@longcheck/judge/values';
import { MAX_EXAMPLE_CHARACTERS } from '@longcheck/protocol/limits';
import type { Recording, Witness } from '../../arbitraries/builder.ts';
import type { FastCheckModule } from '../subject.ts';
import { Describer } from './describer.ts';
import { isPlain } from './objects.ts';
import { Origins } from './origins.ts';

/** Takes down what one replay's value is, each part before the predicate can change it. */
export class ValueEvidence extends Origins implements Witness {
  readonly #fastCheck: FastCheckModule;
  readonly #describer: Describer;
  readonly #draws = new Map<Recording, Structure[]>();
  /** Undefined for plain arguments. */
  #args: Structure | undefined;
  #isUnknown = false;

  constructor(fastCheck: FastCheckModule) {
    super(fastCheck);
    this.#fastCheck = fastCheck;
    this.#describer = new Describer(fastCheck, this);
  }

  get awaitsDraws(): boolean {
    return this.#describer.stateful.some(({ kind }) => kind === 'gen' || kind === 'stream');
  }

  noteArguments(args: readonly unknown[]): void {
    this.#attempt(() => {
      this.#args = isPlain(args, this.#fastCheck) ? undefined : this.#describer.describe(args, '');
    });
  }

  drew(recording: Recording, position: number, value: unknown): void {
    const drawn = this.#draws.get(recording) ?? [];
    this.#draws.set(recording, drawn);
    const { stateful } = this.#describer;
    const { length } = stateful;
    this.#attempt(() => (drawn[position] ??= this.#describer.describe(value, `draw.${position}`)));
    // It is printed within the text of what drew it.
    stateful.length = length;
  }

  /** For `Example.structure`. */
  structure(): string {
    if (this.#isUnknown || this.#args === undefined) {
      return this.#isUnknown ? UNKNOWN : PLAIN;
    }
    const draws = [...this.#draws.values()].map((drawn) => Object.values(drawn));
    const text = JSON.stringify({ args: this.#args, draws } satisfies Described);
    return text.length > MAX_EXAMPLE_CHARACTERS ? UNKNOWN : text;
  }

  afterRun(): Pick<RebuiltValue, 'structure' | 'isPartlyPrinted' | 'statefulParts'> {
    let statefulParts: RebuiltValue['statefulParts'] = [];
    this.#attempt(() => {
      const { stateful } = this.#describer;
      statefulParts = stateful.map(({ kind, value }) => ({
        kind,
        printed: this.#fastCheck.stringify(value),
      }));
    });
    const isPartlyPrinted = this.#isUnknown || this.#describer.isPartlyPrinted;
    return { structure: this.structure(), isPartlyPrinted, statefulParts };
  }

  /** A proxy or a `toString` may throw, which must not end the replay. */
  #attempt(look: () => unknown): void {
    try {
      if (!this.#isUnknown) {
        look();
      }
    } catch {
      this.#isUnknown = true;
    }
  }
}

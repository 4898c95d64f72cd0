import { RegExpParser } from '@eslint-community/regexpp';
import type { AST } from '@eslint-community/regexpp';

/** Counted repetitions are unrolled, so `.{0,100000}` must stop somewhere. */
const MAX_STATES = 20_000;
const LAST_CODE_POINT = 0x10ffff;
/** A class with nothing in printable ASCII is represented by its first members. */
const MAX_SAMPLES = 64;

/** One character of a pattern. The regular expression engine itself says what belongs to it. */
export class CharacterClass {
  readonly #pattern: RegExp;
  #samples: string[] | undefined;

  constructor(source: string, flags: string) {
    this.#pattern = new RegExp(`^(?:${source})$`, flags);
  }

  has(character: string): boolean {
    return this.#pattern.test(character);
  }

  get samples(): readonly string[] {
    if (this.#samples !== undefined) return this.#samples;
    const found: string[] = [];
    const scan = (from: number, to: number, limit: number): void => {
      for (let code = from; code <= to && found.length < limit; code++) {
        if (this.has(String.fromCodePoint(code))) found.push(String.fromCodePoint(code));
      }
    };
    scan(0x20, 0x7e, Infinity);
    if (found.length === 0) scan(0, LAST_CODE_POINT, MAX_SAMPLES);
    return (this.#samples = found);
  }
}

/** What an unanchored pattern lets come before and after its match. */
export const FILLER = new CharacterClass('[^]', 'u');

export interface Step {
  readonly characters: CharacterClass;
  readonly to: State;
}

export interface State {
  readonly steps: Step[];
  readonly jumps: { readonly to: State; readonly only?: 'start' | 'end' }[];
}

/**
 * A nondeterministic automaton for the strings that a pattern finds a match in. Lookarounds and word
 * boundaries are ignored and a back-reference repeats its group, so it may accept more than the pattern.
 */
export class Automaton {
  readonly states: State[] = [];
  readonly start = this.#state();
  readonly end = this.#state();
  readonly #flags: string;
  readonly #classes = new Map<string, CharacterClass>();
  readonly #referred = new Set<AST.Node>();

  constructor(pattern: RegExp) {
    this.#flags = pattern.flags.replaceAll(/[^isuv]/g, '');
    const { alternatives } = new RegExpParser().parseLiteral(String(pattern)).pattern;
    this.start.steps.push({ characters: FILLER, to: this.start });
    this.end.steps.push({ characters: FILLER, to: this.end });
    this.#alternatives(alternatives, this.start).jumps.push({ to: this.end });
  }

  #state(): State {
    if (this.states.length === MAX_STATES)
      throw new RangeError('its pattern repeats too often to be unrolled');
    const state = { steps: [], jumps: [] };
    this.states.push(state);
    return state;
  }

  #jump(from: State, only?: 'start' | 'end'): State {
    const to = this.#state();
    from.jumps.push({ to, only });
    return to;
  }

  #alternatives(alternatives: readonly AST.Alternative[], from: State): State {
    const to = this.#state();
    for (const { elements } of alternatives) {
      elements.reduce((state, element) => this.#element(element, state), this.#jump(from)).jumps.push({ to });
    }
    return to;
  }

  #element(element: AST.Element, from: State): State {
    switch (element.type) {
      case 'Assertion':
        return element.kind === 'start' || element.kind === 'end' ? this.#jump(from, element.kind) : from;
      case 'Group':
      case 'CapturingGroup':
        return this.#alternatives(element.alternatives, from);
      case 'Backreference': {
        if (this.#referred.has(element)) return from;
        this.#referred.add(element);
        const to = this.#alternatives(
          [element.resolved].flat().flatMap((group) => group.alternatives),
          from,
        );
        this.#referred.delete(element);
        return to;
      }
      case 'Quantifier':
        return this.#repeat(element, from);
      default: {
        const characters = this.#classes.get(element.raw) ?? new CharacterClass(element.raw, this.#flags);
        this.#classes.set(element.raw, characters);
        const to = this.#state();
        if (characters.samples.length > 0) from.steps.push({ characters, to });
        return to;
      }
    }
  }

  #repeat({ element, min, max }: AST.Quantifier, from: State): State {
    let state = from;
    for (let count = 0; count < min; count++) state = this.#element(element, state);
    if (max === Infinity) {
      const loop = this.#jump(state);
      this.#element(element, loop).jumps.push({ to: loop });
      return this.#jump(loop);
    }
    const to = this.#jump(state);
    for (let count = min; count < max; count++) {
      state = this.#element(element, state);
      state.jumps.push({ to });
    }
    return to;
  }
}

/** The states that `from` leads to without reading a character. */
export function closure(from: Iterable<State>, isAtStart: boolean, isAtEnd: boolean): Set<State> {
  const reached = new Set(from);
  for (const state of reached) {
    for (const { to, only } of state.jumps) {
      if (only === undefined || (only === 'start' ? isAtStart : isAtEnd)) reached.add(to);
    }
  }
  return reached;
}

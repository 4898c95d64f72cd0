import { RegExpParser, type AST } from '@eslint-community/regexpp';
import { CharacterClass } from './character-class.ts';

/** Counted repetitions are unrolled, so `.{0,100000}` must stop somewhere. */
const MAX_STATES = 20_000;

/** What an unanchored pattern lets come before and after its match. */
export const FILLER = new CharacterClass('[^]', 'u');

export interface Step {
  readonly characters: CharacterClass;
  readonly to: State;
}

export interface State {
  readonly steps: Step[];
  readonly jumps: { readonly to: State; readonly only?: 'start' | 'end' }[];
  /** Where a group or a back-reference starts: that element, and the state after it. */
  starts?: { readonly element: AST.Element; readonly end: State };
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

  constructor({ source, flags }: Pick<RegExp, 'source' | 'flags'>) {
    this.#flags = flags.replaceAll(/[^isuv]/g, '');
    const { alternatives } = new RegExpParser().parseLiteral(`/${source}/${flags}`).pattern;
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

  #alternatives(alternatives: readonly AST.Alternative[], from: State, whole?: AST.Element): State {
    const to = this.#state();
    for (const { elements } of alternatives) {
      const first = this.#jump(from);
      first.starts = whole && { element: whole, end: to };
      elements.reduce((state, element) => this.#element(element, state), first).jumps.push({ to });
    }
    return to;
  }

  #element(element: AST.Element, from: State): State {
    switch (element.type) {
      case 'Assertion':
        return element.kind === 'start' || element.kind === 'end' ? this.#jump(from, element.kind) : from;
      case 'Group':
      case 'CapturingGroup':
        return this.#alternatives(element.alternatives, from, element);
      case 'Backreference': {
        if (this.#referred.has(element)) return from;
        this.#referred.add(element);
        const to = this.#alternatives(
          [element.resolved].flat().flatMap((group) => group.alternatives),
          from,
          element,
        );
        this.#referred.delete(element);
        return to;
      }
      case 'Quantifier':
        return this.#repeat(element, from);
      default: {
        const characters =
          this.#classes.get(element.raw) ??
          new CharacterClass(element.raw, this.#flags, codePointsIn(element));
        this.#classes.set(element.raw, characters);
        const to = this.#state();
        if (characters.notable.length > 0) from.steps.push({ characters, to });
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

function codePointsIn(node: AST.Node): number[] {
  if (node.type === 'CharacterClass') return [...node.elements].flatMap(codePointsIn);
  if (node.type === 'CharacterClassRange') return [node.min.value, node.max.value];
  return node.type === 'Character' ? [node.value] : [];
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

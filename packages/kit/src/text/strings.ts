import { constantFrom, oneof, string, type Arbitrary } from 'fast-check';
import { Automaton, closure, FILLER, type State, type Step } from '@longcheck/engine/patterns/automaton';

/** Lengths count code points. */
export interface StringRules {
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: RegExp;
  readonly prefix?: string;
  readonly suffix?: string;
}

/** fast-check's own bound on a length. */
const LONGEST = 0x7fffffff;

/** Says which rule the text breaks. */
export function breaks(text: string, rules: StringRules): string | undefined {
  const { length } = Array.from(text);
  if (length < (rules.minLength ?? 0)) return 'is too short';
  if (length > (rules.maxLength ?? Infinity)) return 'is too long';
  if (!text.startsWith(rules.prefix ?? '')) return 'lacks the prefix';
  if (!text.endsWith(rules.suffix ?? '')) return 'lacks the suffix';
  // Unlike `test`, `search` keeps no position between calls.
  if (rules.pattern !== undefined && text.search(rules.pattern) < 0) return 'does not match the pattern';
  return undefined;
}

/** The ways to fill the gap between a prefix and a suffix so that the whole matches a pattern. */
class Gap {
  readonly #automaton: Automaton;
  readonly #prefix: string;
  readonly #suffix: string;
  /** The steps that can come first in the gap. */
  readonly #first: readonly Step[];
  readonly #steps = new Map<State, readonly Step[]>();
  /** By length, the states from which that many more characters, and then the suffix, are accepted. */
  readonly #finishing: Set<State>[];

  constructor(pattern: RegExp, prefix: string, suffix: string) {
    const automaton = new Automaton(pattern);
    this.#automaton = automaton;
    this.#prefix = prefix;
    this.#suffix = suffix;
    this.#first = [...this.#read([automaton.start], prefix, true)].flatMap(({ steps }) => steps);
    const entered = new Set(automaton.states.flatMap(({ steps }) => steps.map(({ to }) => to)));
    for (const state of entered)
      this.#steps.set(
        state,
        [...closure([state], false, false)].flatMap(({ steps }) => steps),
      );
    this.#finishing = [new Set([...entered].filter((state) => this.#accepts(state, suffix, false)))];
  }

  #read(from: State[], text: string, isAtStart: boolean): Set<State> {
    let states = closure(from, isAtStart, false);
    for (const character of text) {
      const steps = [...states]
        .flatMap((state) => state.steps)
        .filter(({ characters }) => characters.has(character));
      states = closure(
        steps.map(({ to }) => to),
        false,
        false,
      );
    }
    return states;
  }

  #accepts(from: State, text: string, isAtStart: boolean): boolean {
    return closure(this.#read([from], text, isAtStart), isAtStart && text === '', true).has(
      this.#automaton.end,
    );
  }

  /** The steps after which exactly `left` characters can follow. */
  #viable(steps: readonly Step[], left: number): Step[] {
    while (this.#finishing.length <= left) {
      const later = this.#finishing.at(-1) as Set<State>;
      const earlier = [...this.#steps].filter(([, from]) => from.some(({ to }) => later.has(to)));
      this.#finishing.push(new Set(earlier.map(([state]) => state)));
    }
    return steps.filter(({ to }) => this.#finishing[left]?.has(to));
  }

  allows(length: number): boolean {
    if (length === 0) return this.#accepts(this.#automaton.start, this.#prefix + this.#suffix, true);
    return this.#viable(this.#first, length - 1).length > 0;
  }

  /** A longer gap goes round a loop of the automaton, and would still fit without it. */
  shortest(least: number, most: number): number | undefined {
    for (let length = least; length <= Math.min(most, least + this.#steps.size); length++) {
      if (this.allows(length)) return length;
    }
    return undefined;
  }

  /** Keeps each character that the pattern has a place for, and lets the others choose their replacement. */
  fill(drawn: readonly string[]): string {
    let steps = this.#first;
    let text = '';
    for (const [index, character] of drawn.entries()) {
      const viable = this.#viable(steps, drawn.length - index - 1);
      const code = (character.codePointAt(0) as number) + index;
      const taken = viable.find(({ characters }) => characters !== FILLER && characters.has(character));
      const { characters, to } = taken ?? (viable[code % viable.length] as Step);
      const { samples } = characters;
      text += characters.has(character)
        ? character
        : samples[Math.floor(code / viable.length) % samples.length];
      steps = this.#steps.get(to) ?? [];
    }
    return text;
  }
}

/** The strings in which the end of the prefix is the start of the suffix. */
function overlaps(prefix: string, suffix: string): string[] {
  const lengths = Array.from({ length: Math.min(prefix.length, suffix.length) }, (_, index) => index + 1);
  return lengths
    .filter((shared) => prefix.endsWith(suffix.slice(0, shared)))
    .map((shared) => prefix + suffix.slice(shared));
}

function anyText(minLength: number, maxLength: number): Arbitrary<string> {
  const lengths = { minLength, maxLength: Math.min(maxLength, LONGEST) };
  return oneof(
    { withCrossShrink: true },
    { weight: 5, arbitrary: string(lengths) },
    { weight: 1, arbitrary: string({ ...lengths, unit: 'binary' }) },
  );
}

/**
 * Strings that are built to keep all the rules at once, or undefined if there are none. Each is a plain
 * `fc.string()`, mended where it breaks a rule, so a search can still write a word of its choice into it.
 * Only a pattern with a lookaround, a word boundary or a back-reference can yield a string that breaks it.
 */
export function stringsKeeping(rules: StringRules): Arbitrary<string> | undefined {
  const { pattern, prefix = '', suffix = '' } = rules;
  const fixed = Array.from(prefix + suffix).length;
  const least = Math.max(0, (rules.minLength ?? 0) - fixed);
  const most = (rules.maxLength ?? Infinity) - fixed;
  const gap = pattern && new Gap(pattern, prefix, suffix);
  const shortest = gap === undefined ? least : gap.shortest(least, most);
  const joined = overlaps(prefix, suffix).filter((text) => breaks(text, rules) === undefined);
  if (shortest === undefined || shortest > most)
    return joined.length > 0 ? constantFrom(...joined) : undefined;
  const built = anyText(shortest, most).map((drawn) => {
    const whole = prefix + drawn + suffix;
    if (gap === undefined || breaks(whole, rules) === undefined) return whole;
    const characters = Array.from(drawn);
    while (characters.length > shortest && !gap.allows(characters.length)) characters.pop();
    return prefix + gap.fill(characters) + suffix;
  });
  return joined.length > 0
    ? oneof({ weight: 9, arbitrary: built }, { weight: 1, arbitrary: constantFrom(...joined) })
    : built;
}

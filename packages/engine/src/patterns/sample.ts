import type { AST } from '@eslint-community/regexpp';
import type { Rng } from '../random.ts';
import { Automaton, FILLER, type State } from './automaton.ts';
import { PRINTABLE } from './character-class.ts';

/** Code may build a new expression from every input. */
const MAX_CACHED_PATTERNS = 500;
const MAX_SAMPLE_STEPS = 8192;

type Pattern = Pick<RegExp, 'source' | 'flags'>;

/** By source, which is nearly always enough. A key with the flags in it would be built for every sample. */
const cache = new Map<string, { readonly flags: string; readonly automaton: Automaton | undefined }>();

/**
 * A random walk through the pattern's automaton: a text that is likely to match or, with `nearly`, one that goes
 * wrong at one character. The expression itself is never run here, since it may be one that backtracks for ever.
 */
export function samplePattern(rng: Rng, pattern: Pattern, nearly: boolean): string | undefined {
  const automaton = automatonOf(pattern);
  if (automaton === undefined) return undefined;
  const opened = new Map<State, { readonly element: AST.Element; readonly offset: number }>();
  const captured = new Map<AST.Element, string>();
  let untilMistake = nearly ? rng.spread(pattern.source.length) - 1 : -1;
  let text = '';
  let state: State | undefined = automaton.start;
  for (let count = 0; state !== undefined && state !== automaton.end && count < MAX_SAMPLE_STEPS; count++) {
    const { steps, jumps, starts }: State = state;
    const group = opened.get(state);
    if (group !== undefined) captured.set(group.element, text.slice(group.offset));
    if (starts?.element.type === 'Backreference') {
      const copies = [starts.element.resolved].flat().map((element) => captured.get(element));
      // Nested back-references could double it again and again.
      text = (text + copies.join('')).slice(0, MAX_SAMPLE_STEPS);
      state = starts.end;
      continue;
    }
    if (starts !== undefined) opened.set(starts.end, { element: starts.element, offset: text.length });
    // Where a repetition may end, it goes on twice as often.
    const step = jumps.length === 0 || rng.chance(0.65) ? rng.pick(steps) : undefined;
    if (step === undefined || step.characters === FILLER) {
      state = rng.pick(jumps)?.to;
    } else {
      text += untilMistake-- === 0 ? wrongCharacter(rng) : anyMember(rng, step.characters.notable);
      state = step.to;
    }
  }
  return text;
}

function wrongCharacter(rng: Rng): string {
  return rng.chance(0.3) ? '' : (rng.pick(PRINTABLE) as string);
}

/** The ends of a class are where digits overflow and ranges are off by one. */
function anyMember(rng: Rng, members: readonly string[]): string {
  return (rng.chance(0.2) ? members.at(-rng.below(2)) : rng.pick(members)) as string;
}

function automatonOf(pattern: Pattern): Automaton | undefined {
  const known = cache.get(pattern.source);
  if (known?.flags === pattern.flags) return known.automaton;
  if (cache.size === MAX_CACHED_PATTERNS) cache.clear();
  let automaton: Automaton | undefined;
  try {
    automaton = new Automaton(pattern);
  } catch {
    // Too large to unroll, or the syntax of a newer Node than the parser knows.
  }
  cache.set(pattern.source, { flags: pattern.flags, automaton });
  return automaton;
}

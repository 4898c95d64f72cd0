import { RegExpParser } from '@eslint-community/regexpp';
import type { AST } from '@eslint-community/regexpp';
import type { Rng } from '../random.ts';

/** Code may build a new expression from every input. */
const MAX_PARSED_PATTERNS = 2000;
const MAX_SAMPLE_LENGTH = 4096;

const PRINTABLE = Array.from({ length: 95 }, (_, offset) => String.fromCharCode(32 + offset));
const UNUSUAL = ['\0', '\t', '\n', '\r', '\u007f', '\u00a0', 'é', 'É', 'Ж', '\u0301', '\u2028', '中', '😀'];

/** The end of the emoji. */
const LAST_SOUGHT_CODE = 0x1faff;
const MAX_DISTANT_MEMBERS = 32;

const parser = new RegExpParser();
/** By source, which is nearly always enough. A key with the flags in it would be built for every sample. */
const parsed = new Map<string, { readonly flags: string; readonly pattern: AST.Pattern | undefined }>();
const classMembers = new WeakMap<AST.Node, readonly string[]>();

interface Sampling {
  readonly rng: Rng;
  readonly flags: string;
  readonly captures: Map<AST.Node, string>;
  /** Counts down through the characters; the one at 0 is made wrong. */
  untilMistake: number;
  room: number;
}

/**
 * A text that the expression is likely to match or, with `nearly`, one that goes wrong at one character.
 * The expression itself is never run here, since it may be one that backtracks for ever.
 */
export function samplePattern(
  rng: Rng,
  { source, flags }: { readonly source: string; readonly flags: string },
  nearly: boolean,
): string | undefined {
  const pattern = parse(source, flags);
  const untilMistake = nearly ? rng.spread(source.length) - 1 : -1;
  return (
    pattern && sampleNode(pattern, { rng, flags, captures: new Map(), untilMistake, room: MAX_SAMPLE_LENGTH })
  );
}

function parse(source: string, flags: string): AST.Pattern | undefined {
  const known = parsed.get(source);
  if (known?.flags === flags) {
    return known.pattern;
  }
  if (parsed.size === MAX_PARSED_PATTERNS) {
    parsed.clear();
  }
  let pattern: AST.Pattern | undefined;
  try {
    const options = { unicode: flags.includes('u'), unicodeSets: flags.includes('v') };
    pattern = parser.parsePattern(source, 0, source.length, options);
  } catch {
    // The syntax of a newer Node than the parser knows.
  }
  parsed.set(source, { flags, pattern });
  return pattern;
}

function sampleNode(node: AST.Pattern | AST.Element, sampling: Sampling): string {
  if (sampling.room-- <= 0) {
    return '';
  }
  switch (node.type) {
    case 'Pattern':
    case 'Group':
      return sampleAlternatives(node.alternatives, sampling);
    case 'CapturingGroup': {
      const captured = sampleAlternatives(node.alternatives, sampling);
      sampling.captures.set(node, captured);
      return captured;
    }
    case 'Backreference':
      return [node.resolved]
        .flat()
        .map((group) => sampling.captures.get(group) ?? '')
        .join('');
    case 'Quantifier': {
      let sample = '';
      for (let left = repetitions(node, sampling.rng); left > 0; left--) {
        sample += sampleNode(node.element, sampling);
      }
      return sample;
    }
    case 'Assertion':
      // Writing out what a look-around asks for satisfies the usual ones, such as (?=.*\d).
      return 'alternatives' in node && !node.negate && sampling.rng.chance(0.7)
        ? sampleAlternatives(node.alternatives, sampling)
        : '';
    case 'Character':
      return sampleCharacter([String.fromCodePoint(node.value)], sampling);
    case 'CharacterClass':
    case 'CharacterSet':
    case 'ExpressionCharacterClass':
      return sampleCharacter(membersOf(node, sampling.flags), sampling);
  }
}

function sampleAlternatives(alternatives: readonly AST.Alternative[], sampling: Sampling): string {
  let sample = '';
  for (const element of sampling.rng.pick(alternatives)?.elements ?? []) {
    sample += sampleNode(element, sampling);
  }
  return sample;
}

function repetitions({ min, max }: AST.Quantifier, rng: Rng): number {
  const spare = Math.min(max - min, rng.chance(0.1) ? 24 : 3);
  return Math.min(MAX_SAMPLE_LENGTH, min + rng.integer(0, spare));
}

function sampleCharacter(members: readonly string[], sampling: Sampling): string {
  const { rng } = sampling;
  if (sampling.untilMistake-- === 0) {
    return rng.chance(0.3) ? '' : (rng.pick(PRINTABLE) as string);
  }
  // The ends of a class are where digits overflow and ranges are off by one.
  const end = rng.chance(0.5) ? members[0] : members.at(-1);
  return (rng.chance(0.2) ? end : rng.pick(members)) ?? '';
}

function membersOf(
  node: AST.CharacterClass | AST.CharacterSet | AST.ExpressionCharacterClass,
  flags: string,
): readonly string[] {
  let members = classMembers.get(node);
  if (members === undefined) {
    const written = node.type === 'CharacterClass' ? [...node.elements].flatMap(codePointsIn) : [];
    const oneCharacter = new RegExp(`^${node.raw}$`, flags.replace(/[^isuv]/g, ''));
    const isMember = (character: string): boolean => oneCharacter.test(character);
    const usual = [...new Set([...PRINTABLE, ...written.map((code) => String.fromCodePoint(code))])].filter(
      isMember,
    );
    // Most alphabets lack the unusual characters, so they stand in only for a class with few others.
    members = usual.length > 8 ? usual : [...usual, ...UNUSUAL.filter(isMember)];
    members = members.length === 0 ? distantMembers(isMember) : members;
    classMembers.set(node, members);
  }
  return members;
}

/** For a class such as `\p{Script=Greek}`, which has none of the characters above and names none of its own. */
function distantMembers(isMember: (character: string) => boolean): string[] {
  const members: string[] = [];
  for (let code = 0; code <= LAST_SOUGHT_CODE && members.length < MAX_DISTANT_MEMBERS; code++) {
    if (isMember(String.fromCodePoint(code))) {
      members.push(String.fromCodePoint(code));
    }
  }
  return members;
}

function codePointsIn(element: AST.CharacterClassElement): number[] {
  if (element.type === 'CharacterClassRange') {
    return [element.min.value, element.max.value];
  }
  return element.type === 'Character' ? [element.value] : [];
}

import { textOf, type TextNode } from '../tree/node.ts';
import type { Proposal, TreePlace } from '../tree/places.ts';
import { rewritten } from '../tree/texts.ts';
import { MAX_DECODED_LENGTH, MAX_OCCURRENCES_TRIED, MAX_TEXTS_DECODED } from '../tuning/solving.ts';
import type { Codec } from './codec.ts';

/** Bytes that are written as digits. */
interface Encoding {
  readonly runs: RegExp;
  readonly digits: string;
  readonly bitsOfDigit: number;
  /** Padding makes the digits a multiple of this many. */
  readonly group: number;
}

export const BASE64 = codecOf('base64', {
  runs: /[A-Za-z\d+/]+=*|$/g,
  digits: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
  bitsOfDigit: 6,
  group: 4,
});

export const HEX_BYTES = codecOf('hex-bytes', {
  runs: /(?:[\da-f]{2})+|$/g,
  digits: '0123456789abcdef',
  bitsOfDigit: 4,
  group: 2,
});

function codecOf(name: string, encoding: Encoding): Codec {
  return {
    name,
    isLastResort: true,
    replaceText: ({ rng, places, have, want }) =>
      rng
        .sample(places.texts, MAX_TEXTS_DECODED)
        .flatMap((place) => rng.sample(runEdits(place, encoding, have, want), MAX_OCCURRENCES_TRIED)),
  };
}

/** Regroups the bits of the values. Those left over are dropped, or with `keepsRest` filled up with zeros. */
function regroup(values: readonly number[], from: number, to: number, keepsRest: boolean): number[] {
  const groups: number[] = [];
  let held = 0;
  let count = 0;
  for (const value of values) {
    held = (held << from) | value;
    for (count += from; count >= to; count -= to) {
      groups.push((held >> (count - to)) & ((1 << to) - 1));
    }
  }
  return keepsRest && count > 0 ? [...groups, (held << (to - count)) & ((1 << to) - 1)] : groups;
}

/** A character for each byte. */
function decode(run: string, { digits, bitsOfDigit }: Encoding): string {
  const values = Array.from(run, (digit) => digits.indexOf(digit)).filter((value) => value >= 0);
  return String.fromCharCode(...regroup(values, bitsOfDigit, 8, false));
}

function encode(bytes: string, { digits, bitsOfDigit, group }: Encoding): string {
  const values = Array.from(bytes, (byte) => byte.charCodeAt(0) & 0xff);
  const text = regroup(values, 8, bitsOfDigit, true)
    .map((value) => digits[value])
    .join('');
  return text.padEnd(Math.ceil(text.length / group) * group, '=');
}

/** Wherever a run of the text decodes to something that holds `have`: that run, as it would be with `want`. */
function runEdits(place: TreePlace<TextNode>, encoding: Encoding, have: string, want: string): Proposal[] {
  const text = textOf(place.node);
  const runs = text.length > MAX_DECODED_LENGTH ? [] : [...text.matchAll(encoding.runs)];
  return runs.flatMap(({ 0: run, index }) => {
    const decoded = decode(run, encoding);
    const changed = decoded.replace(have, () => want);
    return changed === decoded ? [] : [rewritten(place, index, run.length, encode(changed, encoding))];
  });
}

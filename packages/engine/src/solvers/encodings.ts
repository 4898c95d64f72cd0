// Decoders are built in, so no probe sees the way from the input to what comes out of them.

interface Encoding {
  readonly runs: RegExp;
  readonly digits: string;
  readonly bitsOfDigit: number;
  /** Padding makes the digits a multiple of this many. */
  readonly group: number;
}

const ENCODINGS: readonly Encoding[] = [
  {
    runs: /[A-Za-z\d+/]+=*|$/g,
    digits: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
    bitsOfDigit: 6,
    group: 4,
  },
  { runs: /(?:[\da-f]{2})+|$/g, digits: '0123456789abcdef', bitsOfDigit: 4, group: 2 },
];

const MAX_TEXT_LENGTH = 512;

export interface Rewrite {
  readonly start: number;
  readonly removed: number;
  readonly added: string;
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
export function encodedRewrites(text: string, have: string, want: string): Rewrite[] {
  return (text.length > MAX_TEXT_LENGTH ? [] : ENCODINGS).flatMap((encoding) =>
    [...text.matchAll(encoding.runs)].flatMap(({ 0: run, index }): Rewrite[] => {
      const decoded = decode(run, encoding);
      const at = decoded.indexOf(have);
      const changed = decoded.slice(0, at) + want + decoded.slice(at + have.length);
      return at < 0 ? [] : [{ start: index, removed: run.length, added: encode(changed, encoding) }];
    }),
  );
}

import { Buffer } from 'node:buffer';

/** Decoders are built in, so no probe sees the way from the input to what comes out of them. */
const ENCODINGS = [
  { name: 'base64', runs: /[\w+/-]+=*|$/g },
  { name: 'hex', runs: /(?:[\da-f]{2})+|$/gi },
] as const;

const MAX_TEXT_LENGTH = 512;

export interface Rewrite {
  readonly start: number;
  readonly removed: number;
  readonly added: string;
}

/** Wherever a run of the text decodes to something that holds `have`: that run, as it would be with `want`. */
export function encodedRewrites(text: string, have: string, want: string): Rewrite[] {
  if (text.length > MAX_TEXT_LENGTH) {
    return [];
  }
  return ENCODINGS.flatMap(({ name, runs }) =>
    [...text.matchAll(runs)].flatMap(({ 0: run, index }): Rewrite[] => {
      const bytes = Buffer.from(run, name);
      const charset = bytes.toString('latin1').includes(have) ? 'latin1' : 'utf8';
      const decoded = bytes.toString(charset);
      const at = decoded.indexOf(have);
      const changed = decoded.slice(0, at) + want + decoded.slice(at + have.length);
      return at < 0
        ? []
        : [{ start: index, removed: run.length, added: Buffer.from(changed, charset).toString(name) }];
    }),
  );
}

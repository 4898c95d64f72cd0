export interface TextPiece {
  /** For a hidden character, its code point, such as `U+200B`. */
  text: string;
  hidden: boolean;
}

/** What shows as nothing, as a plain space or as something else, except the space, tab and newline. */
const HIDDEN_IN_CODE = /(?![ \t\n])[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]/gu;
/** Prose keeps its emoji joiners and wide spaces, but cannot reorder what is around it. */
const HIDDEN_IN_PROSE = /(?![\t\n])[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;

export function revealHidden(text: string, kind: 'code' | 'prose'): TextPiece[] {
  const pieces: TextPiece[] = [];
  let end = 0;
  for (const match of text.matchAll(kind === 'code' ? HIDDEN_IN_CODE : HIDDEN_IN_PROSE)) {
    if (match.index > end) {
      pieces.push({ text: text.slice(end, match.index), hidden: false });
    }
    const digits = (match[0].codePointAt(0) ?? 0).toString(16).toUpperCase();
    pieces.push({ text: `U+${digits.padStart(4, '0')}`, hidden: true });
    end = match.index + match[0].length;
  }
  if (end < text.length) {
    pieces.push({ text: text.slice(end), hidden: false });
  }
  return pieces;
}

/** For where markup is not possible: an option of a list, or the window's title. */
export function plainText(text: string): string {
  return revealHidden(text, 'prose')
    .map((piece) => (piece.hidden ? `<${piece.text}>` : piece.text))
    .join('');
}

/** A test runner's output is coloured for a terminal. */
export function withoutColours(output: string): string {
  // oxlint-disable-next-line no-control-regex -- the escape character is what it looks for
  return output.replaceAll(/\u001b\[[\d;]*m/g, '');
}

export interface PrintedToken {
  kind: 'string' | 'constant' | 'call' | 'comment' | 'punctuation' | 'plain';
  text: string;
}

/** A string with a colon after it is a key. An unclosed string ends with the text, which may have been cut. */
const TOKEN = new RegExp(
  [
    String.raw`(?<string>"(?:[^"\\\n]|\\.)*(?:"|\\?$)|\x60(?:[^\x60\\]|\\[^])*\x60)`,
    String.raw`(?<comment>/\*[^]*?\*/)`,
    String.raw`(?<constant>(?:-?\d[\d.]*(?:e[+-]?\d+)?n?|true|false|null|undefined|Number\.[A-Z]\w+)(?![\w$]))`,
    String.raw`(?<call>[\p{L}_$][\p{L}\d_$.]*(?=\())`,
    String.raw`(?<punctuation>[[\]{}(),:])`,
    String.raw`[\p{L}\d_$.]+|[^]`,
  ].join('|'),
  'gu',
);
const KINDS = ['string', 'comment', 'constant', 'call', 'punctuation'] as const;

/** Splits what `fc.stringify` printed. Users' own `toString` can put anything there, so nothing is refused. */
export function tokenizePrinted(printed: string): PrintedToken[] {
  return Array.from(printed.matchAll(TOKEN), (match): PrintedToken => {
    const text = match[0];
    const kind = KINDS.find((name) => match.groups?.[name] !== undefined) ?? 'plain';
    const isKey = kind === 'string' && printed[match.index + text.length] === ':';
    return { kind: isKey ? 'plain' : kind, text };
  });
}

import { escapeCharacter } from './escapes.ts';

/** Control characters, lone surrogates, line separators, and the marks that reorder text. */
export const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufeff]/gu;

/** GitHub Actions, Azure Pipelines and TeamCity obey `##[`, `##vso[` and `##teamcity[` anywhere in a line. */
export const INLINE_COMMAND = /#(?=#[a-z]{0,16}\[)/gi;

/** Makes any text one line that a terminal or a CI log can only show. */
export function plain(text: string): string {
  const printable = text
    .replaceAll('\n', '\\n')
    .replaceAll('\t', '  ')
    .replace(UNPRINTABLE, escapeCharacter)
    .replace(INLINE_COMMAND, escapeCharacter);
  // GitHub Actions obeys a line that starts with `::`, whatever the indentation.
  return printable.trimStart().startsWith('::') ? printable.replace(':', escapeCharacter) : printable;
}

/** As `plain`, for text whose line breaks are worth keeping. */
export function plainLines(text: string): string[] {
  return text.trimEnd().split(/\r?\n/).map(plain);
}

/** Cuts long text and says how much is left out. */
export function abridge(text: string, limit: number): string {
  if (text.length <= limit) {
    return text;
  }
  const start = text.slice(0, limit).replace(/[\ud800-\udbff]$/, '');
  return `${start}… (${count(text.length - start.length, 'more character')})`;
}

export function count(amount: number, singular: string, plural: string = `${singular}s`): string {
  return `${amount.toLocaleString('en-US')} ${amount === 1 ? singular : plural}`;
}

/** Control characters, lone surrogates, line separators, and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufeff]/gu;
/** GitHub Actions, Azure Pipelines and TeamCity obey `##[`, `##vso[` and `##teamcity[` anywhere in a line. */
const INLINE_COMMAND = /#(?=#[a-z]{0,16}\[)/gi;

/** Inside a string, this spelling means the same to JavaScript and to JSON. */
export function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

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

/** JSON that parses to the same value and is as safe to show as `plain` text. */
export function plainJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent)
    .replace(UNPRINTABLE, (character) => (character === '\n' ? character : escapeCharacter(character)))
    .replace(INLINE_COMMAND, escapeCharacter);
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

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 10) {
    return `${Number(seconds.toFixed(1))}s`;
  }
  const whole = Math.round(seconds);
  const parts = [
    [Math.floor(whole / 3600), 'h'],
    [Math.floor(whole / 60) % 60, 'm'],
    [whole % 60, 's'],
  ] as const;
  return parts.flatMap(([amount, unit]) => (amount === 0 ? [] : `${amount}${unit}`)).join('');
}

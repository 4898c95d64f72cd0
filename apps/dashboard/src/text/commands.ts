/** One word of a POSIX shell, whatever it holds. */
export function shellWord(text: string): string {
  return /^[\w%+,./:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

export function clientCommand(...words: string[]): string {
  return ['npx', 'longcheck', ...words.map(shellWord)].join(' ');
}

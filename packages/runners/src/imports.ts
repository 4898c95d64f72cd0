const SPECIFIER = /\b(?:from|import|require|requireActual|importActual)\s*\(?\s*['"`]([^'"`\n]+)['"`]/g;

/** The modules that a source file names. It reads TypeScript and JSX too, at the price of a few extra matches. */
export function importedModules(source: string): string[] {
  return [...source.matchAll(SPECIFIER)].map((match) => match[1] ?? '');
}

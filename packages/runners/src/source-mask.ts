/** Comments, then strings, then regular expressions where one can start. */
const OPAQUE =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|(?<=[(,:=[]\s*)\/(?:\\.|\[[^\]\n]*\]|[^/\\\n])+\//g;

/** The same length as the source, with nothing left in comments and strings that could be taken for syntax. */
export function mask(source: string): string {
  return source.replaceAll(OPAQUE, (text) =>
    /^\/[/*]/.test(text) ? text.replaceAll(/[^\n]/g, ' ') : text.replaceAll(/[^\w'"`]/g, '_'),
  );
}

export function withoutComments(source: string): string {
  return source.replaceAll(OPAQUE, (text) => (/^\/[/*]/.test(text) ? '' : text));
}

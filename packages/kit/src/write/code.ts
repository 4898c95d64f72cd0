const WIDTH = 100;

/** Text, or a bracketed list that is put on one line if it fits, and otherwise one item a line. */
export type Code =
  | string
  | { readonly open: string; readonly items: readonly Code[]; readonly close: string };

export function call(callee: string, ...items: Code[]): Code {
  return { open: `${callee}(`, items, close: ')' };
}

export function braces(items: readonly Code[]): Code {
  return items.length === 0 ? '{}' : { open: '{ ', items, close: ' }' };
}

export function around(before: string, code: Code, after = ''): Code {
  return typeof code === 'string'
    ? before + code + after
    : { ...code, open: before + code.open, close: code.close + after };
}

function isComment(code: Code): boolean {
  return typeof code === 'string' && code.startsWith('//');
}

function flat(code: Code): string {
  if (typeof code === 'string') return isComment(code) ? `${code}\n` : code;
  return code.open + code.items.map(flat).join(', ') + code.close;
}

/** Keeps a call on the lines of its one long argument, where that is the first or the last, as formatters do. */
function hug({ open, items, close }: Exclude<Code, string>, indent: string): string | undefined {
  const texts = items.map(flat);
  const [first] = items;
  if (typeof first === 'object' && first.open === '{ ' && items.length === 2 && texts[1] === 'plain') {
    return layOut(around(open, first, `, plain${close}`), indent);
  }
  const head = indent + open + texts.join(', ');
  const isBlock = texts.at(-1)?.endsWith('\n}') === true && !texts.slice(0, -1).join().includes('\n');
  return isBlock && head.indexOf('\n') < WIDTH ? head.replaceAll('\n', `\n${indent}`) + close : undefined;
}

export function layOut(code: Code, indent = ''): string {
  const line = flat(code);
  if (typeof code === 'string') return indent + code.replaceAll('\n', `\n${indent}`);
  if (indent.length + line.length < WIDTH && !line.includes('\n')) return indent + line;
  const hugged = hug(code, indent);
  if (hugged !== undefined) return hugged;
  const items = code.items.map((item) => layOut(item, `${indent}  `) + (isComment(item) ? '' : ','));
  return [indent + code.open.trimEnd(), ...items, indent + code.close.trimStart()].join('\n');
}

export function quoted(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return `'${escaped.replaceAll(/\\.|'/g, (match) => ({ '\\"': '"', "'": "\\'" })[match] ?? match)}'`;
}

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

export function propertyKey(name: string): string {
  // Written plainly, this one would set the prototype.
  if (name === '__proto__') return `[${quoted(name)}]`;
  return isIdentifier(name) ? name : quoted(name);
}

/** A comment that holds text of the user's, such as a type, which may not end the line. */
export function comment(text: string): string {
  return `// ${text.replaceAll(/\s/g, ' ')}`;
}

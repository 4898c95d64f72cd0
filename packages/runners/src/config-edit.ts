import { mask } from './source-mask.ts';

const EXPORTED = /(?:export\s+default|module\.exports\s*=)\s*/;
/** Calls and an arrow function may stand between the export and its object. */
const OBJECT_START = /^(?:\w+\(\s*(?:\w+,\s*)?|(?:async\s*)?\([^)]*\)\s*=>\s*(?=\()|\(\s*)*\{/;

/** The index just after the brace that opens the configuration. */
function findConfiguration(masked: string, isJson: boolean): number | undefined {
  const exported = isJson ? /^\s*/.exec(masked) : EXPORTED.exec(masked);
  if (exported === null) {
    return undefined;
  }
  let start = exported.index + exported[0].length;
  const name = /^(\w+)\s*(?:;|\n|$)/.exec(masked.slice(start))?.[1];
  const declared =
    name === undefined ? null : new RegExp(String.raw`(?:const|let|var)\s+${name}\b[^=]*=\s*`).exec(masked);
  start = declared === null ? start : declared.index + declared[0].length;
  const opening = OBJECT_START.exec(masked.slice(start));
  return opening === null ? undefined : start + opening[0].length;
}

/** An object's text with everything nested in it blanked out. */
function ownLevel(masked: string, start: number): string {
  let depth = 0;
  let text = '';
  for (const character of masked.slice(start).split('')) {
    depth -= ')]}'.includes(character) ? 1 : 0;
    if (depth < 0) {
      break;
    }
    text += depth === 0 ? character : ' ';
    depth += '([{'.includes(character) ? 1 : 0;
  }
  return text;
}

interface Quoting {
  readonly isJson: boolean;
  readonly quote: string;
}

function entryText([key = '', ...rest]: readonly string[], item: string, style: Quoting): string {
  const value =
    rest.length === 0 ? `[${style.quote}${item}${style.quote}]` : `{ ${entryText(rest, item, style)} }`;
  return `${style.isJson ? `"${key}"` : key}: ${value}`;
}

/** Puts text first in an object or a list, laid out as what is there. */
function prepend(source: string, masked: string, start: number, text: string): string {
  const space = /^\s*/.exec(source.slice(start))?.[0] ?? '';
  const isEmpty = /^\s*[\]}]/.test(masked.slice(start));
  const inserted = isEmpty ? text : `${space}${text},${space === '' ? ' ' : ''}`;
  return source.slice(0, start) + inserted + source.slice(start);
}

/**
 * Makes `item` the first of the list at `path` in a JSON, JavaScript or TypeScript configuration, and keeps
 * every other character. Gives undefined where the file's shape leaves a doubt about the right edit.
 */
export function prependToList(
  source: string,
  path: readonly string[],
  item: string,
  isJson: boolean,
): string | undefined {
  const masked = mask(source);
  const style = { isJson, quote: isJson || (masked.includes('"') && !masked.includes("'")) ? '"' : "'" };
  const quoted = `${style.quote}${item}${style.quote}`;
  let start = findConfiguration(masked, isJson);
  for (const [index, key] of path.entries()) {
    const level = start === undefined ? undefined : ownLevel(masked, start);
    // A spread may hold the list too, and projects do not inherit it.
    if (
      start === undefined ||
      level === undefined ||
      /\.\.\.|(?:^|,)\s*['"]?(?:projects|workspace)\b/.test(level)
    ) {
      return undefined;
    }
    const entry = new RegExp(String.raw`(?:^|,)\s*['"]?${key}['"]?\s*(:\s*|,|$)`).exec(level);
    if (entry === null) {
      return prepend(source, masked, start, entryText(path.slice(index), item, style));
    }
    const valueStart: number = start + entry.index + entry[0].length;
    const value = entry[1]?.startsWith(':') === true ? masked.slice(valueStart) : '';
    if (index < path.length - 1) {
      start = value.startsWith('{') ? valueStart + 1 : undefined;
    } else if (value.startsWith('[')) {
      return prepend(source, masked, valueStart + 1, quoted);
    } else {
      const end = valueStart + (/^(['"])\w*\1(?=\s*[,}])/.exec(value)?.[0].length ?? Number.NaN);
      const list = `[${quoted}, ${source.slice(valueStart, end)}]`;
      return Number.isNaN(end) ? undefined : source.slice(0, valueStart) + list + source.slice(end);
    }
  }
  return undefined;
}

/** As `prependToList`, for a key at the top of a YAML file. */
export function prependToYamlList(source: string, key: string, item: string): string | undefined {
  const newline = source.includes('\r\n') ? '\r\n' : '\n';
  const entry = new RegExp(
    String.raw`(?<=^\uFEFF?${key}:)[ \t]*([^#\r\n]*?)(?=[ \t]*(?:#.*)?\r?$)`,
    'm',
  ).exec(source);
  if (entry === null) {
    const separator = source === '' || source.endsWith('\n') ? '' : newline;
    return /^\s*\{/.test(source) ? undefined : `${source}${separator}${key}: ${item}${newline}`;
  }
  const value = entry[1] ?? '';
  const head = source.slice(0, entry.index);
  const tail = source.slice(entry.index + (value === '' ? 0 : entry[0].length));
  if (value !== '') {
    const list = value.startsWith('[') ? value.slice(1) : `${value}]`;
    return /^[&*|>{]/.test(value)
      ? undefined
      : `${head} [${item}${/^\s*\]/.test(list) ? '' : ', '}${list}${tail}`;
  }
  const first = /^((?:[ \t]*(?:#.*)?\r?\n)+)([ \t]*- )/.exec(tail);
  return first === null ? undefined : `${head}${first[0]}${item}${newline}${tail.slice(first[1]?.length)}`;
}

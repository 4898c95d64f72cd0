import { tokenizePrinted, type PrintedToken } from './printed-tokens.ts';

/** What stands between two commas. */
type Item = (PrintedToken | Group)[];

interface Group {
  open: PrintedToken;
  items: Item[];
  close: PrintedToken;
}

const LINE_WIDTH = 72;
/** Deeper than this, indentation helps nobody and recursion is a risk. */
const MAX_DEPTH = 100;
const CLOSERS = new Map([
  ['[', ']'],
  ['{', '}'],
  ['(', ')'],
]);
const COMMA: PrintedToken = { kind: 'punctuation', text: ',' };
const SPACE: PrintedToken = { kind: 'plain', text: ' ' };
/** How the values start that `fc.stringify` writes by itself. Anything else came from a `toString`. */
const VALUE_START = /^(?:new|Symbol|Object|Promise|Buffer|Stream|\w*Array|schedulerFor|__proto__)\b/;

function isGroup(part: PrintedToken | Group): part is Group {
  return 'items' in part;
}

function parseList(tokens: readonly PrintedToken[]): Group | undefined {
  const top: Item = [];
  const unclosed: Omit<Group, 'close'>[] = [];
  const current = (): Item => unclosed.at(-1)?.items.at(-1) ?? top;
  for (const token of tokens) {
    if (token.kind !== 'punctuation' || token.text === ':') {
      if (current().length > 0 || token.text !== ' ') {
        current().push(token);
      }
    } else if (token.text === ',') {
      const group = unclosed.at(-1);
      if (group === undefined) {
        return undefined;
      }
      group.items.push([]);
    } else if (CLOSERS.has(token.text)) {
      if (unclosed.push({ open: token, items: [[]] }) > MAX_DEPTH) {
        return undefined;
      }
    } else {
      const group = unclosed.pop();
      if (group === undefined || CLOSERS.get(group.open.text) !== token.text) {
        return undefined;
      }
      current().push({ ...group, close: token });
    }
  }
  const [list] = top;
  const isList = list !== undefined && isGroup(list) && list.open.text === '[';
  return isList && top.length === 1 && unclosed.length === 0 ? list : undefined;
}

/** A command of a model-based test, such as `push(1)`. */
function isStep(item: Item): boolean {
  const [first] = item;
  if (first === undefined || isGroup(first) || (first.kind !== 'call' && first.kind !== 'plain')) {
    return false;
  }
  const isWholeValue = VALUE_START.test(first.text) || isNamedBlock(item) || splitPlan(item).length > 1;
  return !first.text.startsWith('"') && !isWholeValue;
}

function isText(part: Item[number] | undefined, text: string): boolean {
  return part !== undefined && !isGroup(part) && part.text === text;
}

/** Such as `faults {fail-before #0}`. */
function isNamedBlock([, space, block, ...rest]: Item): boolean {
  return (
    isText(space, ' ') &&
    block !== undefined &&
    isGroup(block) &&
    block.open.text === '{' &&
    rest.length === 0
  );
}

/** `longcheck/stateful` prints a plan as one value, with `; ` between its steps. Each keeps its semicolon. */
function splitPlan(item: Item): Item[] {
  const steps: Item[] = [[]];
  for (const [position, part] of item.entries()) {
    if (isText(part, ' ') && isText(item[position - 1], ';')) {
      steps.push([]);
    } else {
      steps.at(-1)?.push(part);
    }
  }
  return steps;
}

function isScalar(item: Item): boolean {
  return item.length === 1 && item.every((part) => !isGroup(part) && part.kind === 'constant');
}

function flatten(item: Item): PrintedToken[] {
  return item.flatMap((part, position) => {
    if (!isGroup(part)) {
      return needsSpaceAfter(item, position) ? [part, SPACE] : [part];
    }
    const inner = part.items.flatMap((child, index) =>
      index === 0 ? flatten(child) : [COMMA, SPACE, ...flatten(child)],
    );
    const padded = part.open.text === '{' && inner.length > 0 ? [SPACE, ...inner, SPACE] : inner;
    return [part.open, ...padded, part.close];
  });
}

/** Only the colon after a key: one in a command's own text, such as `12:30`, is left alone. */
function needsSpaceAfter(item: Item, position: number): boolean {
  const [key, colon, value] = item;
  if (position !== 1 || key === undefined || colon === undefined || isGroup(colon) || colon.text !== ':') {
    return false;
  }
  const spaced = value !== undefined && !isGroup(value) && value.text === ' ';
  return !spaced && (isGroup(key) || key.kind === 'plain');
}

function width(tokens: readonly PrintedToken[]): number {
  return tokens.reduce((sum, token) => sum + token.text.length, 0);
}

function newLine(depth: number): PrintedToken {
  return { kind: 'plain', text: `\n${'  '.repeat(depth)}` };
}

function layOutItem(item: Item, depth: number): PrintedToken[] {
  return splitPlan(item).flatMap((step, index) => [
    ...(index === 0 ? [] : [newLine(depth)]),
    ...layOutStep(step, depth),
  ]);
}

function layOutStep(item: Item, depth: number): PrintedToken[] {
  const fits = depth * 2 + width(flatten(item)) <= LINE_WIDTH;
  return item.flatMap((part, position) => {
    if (!isGroup(part)) {
      return needsSpaceAfter(item, position) ? [part, SPACE] : [part];
    }
    const holdsSteps = part.open.text === '[' && part.items.length > 1 && part.items.every(isStep);
    const flat = flatten([part]);
    if (!holdsSteps && (fits || width(flat) <= LINE_WIDTH / 4)) {
      return flat;
    }
    const [only] = part.items;
    if (part.open.text === '(' && part.items.length === 1 && only !== undefined) {
      return [part.open, ...layOutItem(only, depth), part.close];
    }
    return [part.open, newLine(depth + 1), ...layOutItems(part.items, depth + 1), newLine(depth), part.close];
  });
}

/** One item a line, except that numbers fill their lines. */
function layOutItems(items: readonly Item[], depth: number): PrintedToken[] {
  const fill = items.every(isScalar);
  let column = depth * 2;
  return items.flatMap((item, index) => {
    const tokens = layOutItem(item, depth);
    const needed = width(tokens) + 2;
    column += needed;
    if (index === 0) {
      return tokens;
    }
    if (fill && column <= LINE_WIDTH) {
      return [COMMA, SPACE, ...tokens];
    }
    column = depth * 2 + needed;
    return [COMMA, newLine(depth), ...tokens];
  });
}

/** `fc.commands` prints its steps with no brackets, so a run of steps is one argument. A comment ends it. */
function groupArguments(items: readonly Item[]): Item[][] {
  const groups: Item[][] = [];
  let inSteps = false;
  for (const item of items) {
    if (inSteps && isStep(item)) {
      groups.at(-1)?.push(item);
    } else {
      groups.push([item]);
    }
    const last = item.at(-1);
    inSteps = isStep(item) && (last === undefined || isGroup(last) || last.kind !== 'comment');
  }
  return groups;
}

/**
 * Lays out a printed argument list, one entry for each argument. Only white space is added or removed, and never
 * inside a string. Text that is not a balanced list, or that has a layout of its own, gives `undefined`.
 */
export function layOutArguments(printed: string): PrintedToken[][] | undefined {
  const tokens = tokenizePrinted(printed);
  const list = tokens.some((token) => token.text === '\n') ? undefined : parseList(tokens);
  return list && groupArguments(list.items).map((items) => layOutItems(items, 0));
}

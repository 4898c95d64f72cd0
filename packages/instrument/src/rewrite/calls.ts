import type { AnyNode, CallExpression, MemberExpression } from 'acorn';
import type { MethodKind } from '../probes/table.ts';
import { pinAssertMessage, visitComparingCall } from './assertions.ts';
import { noteRead } from './bindings.ts';
import { calleeText } from './callee-text.ts';
import { isLookUp, visitKey } from './comparisons.ts';
import { visitExpression } from './expressions.ts';
import { isObservable, observe, type Reachable, reachable } from './operands.ts';
import { visitParsingCall } from './parsers.ts';
import { lastName, memberName, quote, unwrap } from './syntax.ts';
import type { Writer } from './writer.ts';

/** Built-in methods that compare, and whether a run that is not traced measures how near they came. */
const METHODS = new Map<string, { method: MethodKind; measured: boolean }>([
  ['startsWith', { method: 'prefix', measured: true }],
  ['endsWith', { method: 'suffix', measured: true }],
  ['includes', { method: 'search', measured: true }],
  ['indexOf', { method: 'search', measured: true }],
  ['lastIndexOf', { method: 'search', measured: true }],
  ['localeCompare', { method: 'order', measured: true }],
  ['equals', { method: 'same', measured: true }],
  ['has', { method: 'entry', measured: true }],
  ['get', { method: 'entry', measured: false }],
  ['delete', { method: 'entry', measured: false }],
  ['split', { method: 'cut', measured: false }],
  ['replace', { method: 'cut', measured: false }],
  ['replaceAll', { method: 'cut', measured: false }],
  ['match', { method: 'match', measured: false }],
  ['matchAll', { method: 'match', measured: false }],
  ['search', { method: 'match', measured: false }],
  ['test', { method: 'test', measured: false }],
  ['exec', { method: 'test', measured: false }],
  ['hasOwnProperty', { method: 'own', measured: false }],
]);

/** Runners move these calls above the imports, and Jest refuses a factory that names an outer variable. */
const HOISTED_METHODS = new Set(['mock', 'unmock', 'hoisted']);
/** The first argument of these is a title or a module's name. */
const NAMING_CALLS = new Set(['describe', 'it', 'test', 'suite', 'require']);
/** V8 places the call of a method that is named like a keyword at its parenthesis, and not at the name. */
const KEYWORDS = /^(?:catch|default|delete|enum|finally|for|in|new|return|throw|with)$/;

function comparingMethod(node: CallExpression): { method: MethodKind; measured: boolean } | undefined {
  const [first] = node.arguments;
  if (node.callee.type !== 'MemberExpression' || first === undefined || !isObservable(first))
    return undefined;
  return METHODS.get(memberName(node.callee) ?? '');
}

/** Whether the chain that ends in `node` compares something that a probe cannot reach from outside it. */
function hidesOperand(writer: Writer, wrapped: AnyNode): boolean {
  const node = unwrap(wrapped);
  if (node.type === 'MemberExpression') return isLookUp(writer, node) || hidesOperand(writer, node.object);
  if (node.type !== 'CallExpression') return false;
  const method = comparingMethod(node)?.method;
  if (method !== undefined && node.callee.type === 'MemberExpression') {
    const receiver = reachable(writer, node.callee.object);
    // `this.map.get(key)` is common in hot code, and a field is seldom a getter.
    const isField = receiver?.root === 'this' && method === 'entry';
    if (receiver?.path.length !== 0 && !isField) return true;
  }
  return hidesOperand(writer, node.callee);
}

export function visitCall(writer: Writer, node: CallExpression, printed: boolean): void {
  const { callee } = node;
  const name = lastName(callee) ?? '';
  if (writer.scope.catching || name === 'pre') writer.scope.exits++;
  if (callee.type === 'MemberExpression') {
    if (HOISTED_METHODS.has(name) && writer.mockers.includes(lastName(callee.object) ?? '')) return;
    noteRead(writer, callee.object);
  }
  if (writer.watches && (visitComparingCall(writer, node) || visitParsingCall(writer, node))) return;
  if (callee.type !== 'MemberExpression') {
    visitExpression(writer, callee, 'printed');
    visitArguments(writer, node, undefined);
  } else if (printed || !writer.watches || !visitOpenedCall(writer, node, callee)) {
    visitExpression(writer, callee.object, 'printed');
    if (callee.computed) visitExpression(writer, callee.property, 'printed');
    visitArguments(writer, node, reachable(writer, callee.object));
  }
  pinAssertMessage(writer, node);
}

function visitArguments(writer: Writer, node: CallExpression, receiver: Reachable | undefined): void {
  const comparing = writer.watches ? comparingMethod(node) : undefined;
  for (const [index, argument] of node.arguments.entries()) {
    if (index === 0 && comparing !== undefined && receiver !== undefined) {
      const { root, path } = receiver;
      const site = {
        kind: 'method',
        ...comparing,
        measured: comparing.measured && path.length === 0,
        path,
      } as const;
      observe(writer, argument, (value) => writer.probe(site, 'method', [root, value]));
    } else if (
      index === 0 &&
      node.callee.type !== 'MemberExpression' &&
      NAMING_CALLS.has(lastName(node.callee) ?? '')
    ) {
      writer.muted(() => visitExpression(writer, argument));
    } else {
      visitExpression(writer, argument);
    }
  }
}

/** The method's name, where the receiver is a literal that is sure to have it, so that no message is needed. */
function builtInName(callee: MemberExpression): string | undefined {
  const { type } = unwrap(callee.object);
  const name = memberName(callee) ?? '';
  const isThere =
    type === 'ArrayExpression' ? name in [] : type === 'TemplateLiteral' && name in String.prototype;
  return isThere && !callee.optional ? name : undefined;
}

/**
 * Takes `receiver.method(…)` apart, so that probes can stand inside the callee and see the receiver.
 * V8 would print those probes in "… is not a function", so the code carries the right message itself.
 */
function visitOpenedCall(writer: Writer, node: CallExpression, callee: MemberExpression): boolean {
  const text =
    node.optional || !hidesOperand(writer, node) ? undefined : (calleeText(callee) ?? builtInName(callee));
  const gap = /^\s*\(/.exec(writer.code.slice(callee.end, node.arguments[0]?.start ?? node.end));
  const spreads = node.arguments.some((argument) => argument.type === 'SpreadElement');
  if (text === undefined || gap === null || spreads) return false;

  const { insertions, names } = writer;
  const scratch = writer.scratch();
  const parenthesis = callee.end + gap[0].length - 1;
  const name = memberName(callee) ?? '';
  const isAtName = !callee.computed && !KEYWORDS.test(name);
  writer.hold((receiver) => {
    insertions.add(node.start, `(${scratch}=(${receiver}=`);
    visitExpression(writer, callee.object);
    insertions.add(callee.object.end, ')');
    visitKey(writer, callee, receiver);
    const method = `typeof ${scratch}=="function"?${scratch}:${names.probes}.uncallable(${quote(text)},${names.realm})`;
    const anchor = isAtName ? callee.property.start : parenthesis;
    // Nothing is ever removed, so the call's own parenthesis goes into a comment.
    insertions.add(parenthesis, `,${names.probes}.call(${method},${receiver},/*`, anchor);
    insertions.add(parenthesis + 1, '*/');
    visitArguments(writer, node, { root: receiver, path: [] });
    insertions.add(node.end, ')');
  });
  return true;
}

import type { AnyNode } from 'acorn';
import { visitExpression } from './expressions.ts';
import { isAnonymousDefinition, literalValue, memberName, quote, unwrap } from './syntax.ts';
import type { Writer } from './writer.ts';

/** A longer string is not worth a second copy in the code. */
const MAX_REPEATED_LENGTH = 256;

function literalText(node: AnyNode): string | undefined {
  const value = literalValue(node);
  if (typeof value === 'string') return value.length <= MAX_REPEATED_LENGTH ? quote(value) : undefined;
  if (typeof value === 'bigint') return `${value}n`;
  return Number.isFinite(value) ? String(value) : undefined;
}

/** Code for the same value, if evaluating the node a second time can have no effect. */
export function repeatable(writer: Writer, wrapped: AnyNode): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === 'Identifier') return writer.facts.declared.has(node.name) ? node.name : undefined;
  if (node.type === 'ThisExpression') return 'this';
  if (node.type === 'Literal' && node.regex) return node.raw;
  if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier') {
    const isField =
      node.object.type === 'ThisExpression' && !writer.facts.privateAccessors.has(node.property.name);
    return isField ? `this.#${node.property.name}` : undefined;
  }
  return literalText(node);
}

/** A value that a probe can reach by itself: from a repeatable root, through data properties. */
export interface Reachable {
  readonly root: string;
  readonly path: readonly string[];
}

export function reachable(writer: Writer, wrapped: AnyNode): Reachable | undefined {
  const node = unwrap(wrapped);
  const root = repeatable(writer, node);
  if (root !== undefined) return { root, path: [] };
  if (node.type !== 'MemberExpression') return undefined;
  const name = memberName(node);
  const object = reachable(writer, node.object);
  return name === undefined || object === undefined ? undefined : { ...object, path: [...object.path, name] };
}

export function isObservable(node: AnyNode): boolean {
  return node.type !== 'SpreadElement' && node.type !== 'PrivateIdentifier' && !isAnonymousDefinition(node);
}

/** Walks `node`, and has `probe` see its value as soon as it is known. */
export function observe(writer: Writer, node: AnyNode, probe: (value: string) => string): void {
  const walk = (): void => visitExpression(writer, node);
  const text = repeatable(writer, node);
  if (text !== undefined) return writer.wrap(node, `(${probe(text)},`, walk, ')');
  const scratch = writer.scratch();
  writer.wrap(node, `(${scratch}=(`, walk, `),${probe(scratch)},${scratch})`);
}

/** Walks `node`, and gives the code that `next` writes a way to name its value. */
export function keep(writer: Writer, node: AnyNode, next: (value: string) => void): void {
  const text = repeatable(writer, node);
  if (text !== undefined) {
    visitExpression(writer, node);
    return next(text);
  }
  writer.hold((variable) => {
    writer.wrap(node, `(${variable}=(`, () => visitExpression(writer, node), '))');
    next(variable);
  });
}

/** Walks two nodes that are evaluated in turn, and has `probe` see both values. */
export function observePair(
  writer: Writer,
  first: AnyNode,
  second: AnyNode,
  probe: (first: string, second: string) => string,
): void {
  const literal = literalText(second);
  if (literal === undefined) {
    return keep(writer, first, (kept) => observe(writer, second, (value) => probe(kept, value)));
  }
  // The literal stays bare, so that the compiler still sees a comparison with a constant.
  observe(writer, first, (value) => probe(value, literal));
  visitExpression(writer, second);
}

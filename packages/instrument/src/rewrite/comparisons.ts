import type { AnyNode, BinaryExpression, MemberExpression } from 'acorn';
import { visitExpression } from './expressions.ts';
import { constantValue } from './literals.ts';
import { isObservable, observe, observePair, reachable } from './operands.ts';
import { hasOptionalLink, lastName, literalValue, unwrap } from './syntax.ts';
import type { Writer } from './writer.ts';

const EQUALITIES = new Set(['===', '!==', '==', '!=']);
const ORDERS = new Set(['<', '<=', '>', '>=']);
const NUMERIC_OPERATORS = new Set(['-', '*', '/', '%', '&', '|', '^', '<<', '>>', '>>>']);
/** These give a position, and the search itself is what is watched. */
const POSITION_METHODS = new Set(['indexOf', 'lastIndexOf', 'search']);

/** False where the syntax alone shows that the value is no number, text or date. */
export function mayBeOperand(wrapped: AnyNode): boolean {
  const node = unwrap(wrapped);
  switch (node.type) {
    case 'Literal':
      return literalValue(node) !== undefined;
    case 'Identifier':
      return node.name !== 'undefined';
    case 'UnaryExpression':
      return node.operator === '-' || node.operator === '+' || node.operator === '~';
    case 'BinaryExpression':
      return !EQUALITIES.has(node.operator) && !ORDERS.has(node.operator);
    case 'ThisExpression':
    case 'ObjectExpression':
    case 'ArrayExpression':
      return false;
    default:
      return isObservable(node);
  }
}

export function watchPair(
  writer: Writer,
  kind: 'equal' | 'order',
  left: AnyNode,
  right: AnyNode,
  measured = true,
): void {
  observePair(writer, left, right, (...values) => writer.probe({ kind: 'operator', measured }, kind, values));
}

export function keyProbe(writer: Writer, table: string, key: string, path: readonly string[] = []): string {
  return writer.probe({ kind: 'method', method: 'own', path, measured: false }, 'method', [table, key]);
}

function isFoundTest(chain: AnyNode, right: AnyNode): boolean {
  const left = chain.type === 'ChainExpression' ? chain.expression : chain;
  const value = literalValue(right);
  const isSearch = left.type === 'CallExpression' && POSITION_METHODS.has(lastName(left.callee) ?? '');
  return isSearch && (value === -1 || value === 0);
}

export function visitBinary(writer: Writer, node: BinaryExpression, measured = true): void {
  const { left, operator, right } = node;
  const constant = constantValue(node);
  writer.scope.literals.add(constant);
  if (constant !== undefined) return;
  if (left.type === 'UnaryExpression' && left.operator === 'typeof') {
    visitExpression(writer, left);
    return writer.muted(() => visitExpression(writer, right));
  }
  if (writer.watches && mayBeOperand(left)) {
    if (operator === 'in' && isObservable(right)) {
      return observePair(writer, left, right, (key, table) => keyProbe(writer, table, key));
    }
    if (
      (EQUALITIES.has(operator) || ORDERS.has(operator)) &&
      mayBeOperand(right) &&
      !isFoundTest(left, right)
    ) {
      return watchPair(writer, ORDERS.has(operator) ? 'order' : 'equal', left, right, measured);
    }
  }
  visitExpression(writer, left);
  visitExpression(writer, right);
}

/** Walks an expression of which only the truth is used: arithmetic there is a comparison with 0. */
export function visitTest(writer: Writer, wrapped: AnyNode): void {
  const node = unwrap(wrapped);
  if (writer.watches && node.type === 'BinaryExpression' && NUMERIC_OPERATORS.has(node.operator)) {
    observe(writer, node, (value) =>
      writer.probe({ kind: 'operator', measured: true }, 'equal', [value, '0']),
    );
  } else {
    visitExpression(writer, node, 'test');
  }
}

function isIndex(writer: Writer, wrapped: AnyNode): boolean {
  const node = unwrap(wrapped);
  if (node.type === 'UpdateExpression' || typeof literalValue(node) === 'number') return true;
  if (node.type === 'BinaryExpression') {
    return NUMERIC_OPERATORS.has(node.operator) || isIndex(writer, node.left) || isIndex(writer, node.right);
  }
  const name = lastName(node);
  return name !== undefined && (name === 'length' || writer.facts.counters.has(name));
}

/** Whether this is `table[key]` with a key that could be any text, rather than an index or a fixed name. */
export function isLookUp(writer: Writer, { computed, property }: MemberExpression): boolean {
  return (
    computed && mayBeOperand(property) && literalValue(property) === undefined && !isIndex(writer, property)
  );
}

/** Whether a look-up's table may lie behind a getter or a call, as an import does in compiled code. */
export function needsHeldTable(writer: Writer, node: MemberExpression): boolean {
  if (!writer.watches || !isLookUp(writer, node) || !isObservable(node.object)) return false;
  return (
    !hasOptionalLink(node) && node.object.type !== 'Super' && reachable(writer, node.object)?.root !== 'this'
  );
}

/** Walks the key of a member that is read. `object` names the object where it is held in a variable. */
export function visitKey(writer: Writer, node: MemberExpression, object?: string): void {
  if (!node.computed) return;
  const table = object === undefined ? reachable(writer, node.object) : { root: object, path: [] };
  if (!writer.watches || table === undefined || !isLookUp(writer, node)) {
    return visitExpression(writer, node.property);
  }
  observe(writer, node.property, (key) => keyProbe(writer, table.root, key, table.path));
}

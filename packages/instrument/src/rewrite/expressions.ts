import type { AnyNode, AssignmentExpression, ChainExpression, ObjectExpression } from 'acorn';
import { bindingsProbe, noteRead } from './bindings.ts';
import type { BranchCondition } from './branch-texts.ts';
import { visitCall } from './calls.ts';
import { needsHeldTable, visitBinary, visitKey, visitTest } from './comparisons.ts';
import { visitClass, visitFunction, visitPattern } from './functions.ts';
import { keep, observe } from './operands.ts';
import { childrenOf, isAnonymousDefinition, lastName, literalValue, staticKey, unwrap } from './syntax.ts';
import type { Writer } from './writer.ts';

/**
 * How an expression's value is used. V8 quotes a `printed` one in its errors ("a.b is not a function",
 * "a.b is not iterable", "Cannot destructure 'a.b'"), so no probe may stand in it, but for its arguments.
 */
export type Use = 'value' | 'test' | 'printed';

export function visitExpression(writer: Writer, node: AnyNode, use: Use = 'value'): void {
  const printed = use === 'printed';
  switch (node.type) {
    case 'Literal':
      if (node.regex) writer.scope.literals.addPattern(node.regex.pattern, node.regex.flags);
      return writer.scope.literals.add(literalValue(node));
    case 'TemplateElement':
      return writer.scope.literals.add(node.value.cooked ?? undefined);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return visitFunction(writer, node);
    case 'ClassExpression':
      return visitClass(writer, node);
    case 'ObjectExpression':
      return visitObject(writer, node);
    case 'CallExpression':
      return visitCall(writer, node, printed);
    case 'NewExpression':
      if (writer.scope.catching) writer.scope.exits++;
      visitExpression(writer, node.callee, 'printed');
      if (lastName(node.callee)?.endsWith('Error'))
        return writer.muted(() => visitAll(writer, node.arguments));
      return visitAll(writer, node.arguments);
    case 'TaggedTemplateExpression':
      visitExpression(writer, node.tag, 'printed');
      return visitExpression(writer, node.quasi);
    case 'SpreadElement':
      return visitIterable(writer, node.argument);
    case 'YieldExpression':
    case 'AwaitExpression':
      writer.scope.exits++;
      return visitAll(
        writer,
        childrenOf(node),
        node.type === 'YieldExpression' && node.delegate ? 'printed' : 'value',
      );
    case 'ConditionalExpression':
      visitTest(writer, node.test);
      visitArm(writer, node.consequent, 'value', { test: node.test });
      return visitArm(writer, node.alternate, 'value', { test: node.test, isElse: true });
    case 'AssignmentExpression':
      return visitAssignment(writer, node);
    case 'UpdateExpression':
      return visitPattern(writer, node.argument);
    case 'MemberExpression':
      noteRead(writer, node);
      return visitMember(writer, node, printed);
    default:
      return printed ? visitAll(writer, childrenOf(node), 'printed') : visitUnprinted(writer, node, use);
  }
}

function visitUnprinted(writer: Writer, node: AnyNode, use: Use): void {
  switch (node.type) {
    case 'BinaryExpression':
      return visitBinary(writer, node);
    case 'LogicalExpression':
      if (node.operator === '??') visitExpression(writer, node.left);
      else visitTest(writer, node.left);
      return visitArm(writer, node.right, use, { test: node.left, isElse: node.operator !== '&&' });
    case 'UnaryExpression':
      if (node.operator === '!') return visitTest(writer, node.argument);
      if (node.operator === 'delete') return visitExpression(writer, node.argument, 'printed');
      if (literalValue(node) !== undefined) return writer.scope.literals.add(literalValue(node));
      return visitExpression(writer, node.argument);
    case 'ChainExpression':
      return visitChain(writer, node);
    default:
      return visitAll(writer, childrenOf(node));
  }
}

function visitAll(writer: Writer, nodes: readonly AnyNode[], use: Use = 'value'): void {
  for (const node of nodes) visitExpression(writer, node, use);
}

/** Walks what is iterated or destructured. An array literal always can be, so it is never quoted. */
export function visitIterable(writer: Writer, node: AnyNode): void {
  visitExpression(writer, node, unwrap(node).type === 'ArrayExpression' ? 'value' : 'printed');
}

/** Walks an expression that is not always evaluated. `before` is code to run ahead of its counter. */
export function visitArm(
  writer: Writer,
  node: AnyNode,
  use: Use,
  guard?: BranchCondition,
  before = '',
): void {
  const { block } = writer.scope;
  const probe = writer.arm(node, guard);
  writer.line(node);
  const walk = (): void => (use === 'test' ? visitTest(writer, node) : visitExpression(writer, node, use));
  writer.wrap(node, `(${before}${probe},`, walk, ')');
  writer.scope.block = block;
}

function visitAssignment(writer: Writer, { left, operator, right }: AssignmentExpression): void {
  visitPattern(writer, left);
  if (left.type === 'ObjectPattern' || left.type === 'ArrayPattern') return visitIterable(writer, right);
  const isLogical = operator === '&&=' || operator === '||=' || operator === '??=';
  if (isLogical && !isAnonymousDefinition(right)) visitArm(writer, right, 'value');
  else visitExpression(writer, right);
}

function visitObject(writer: Writer, node: ObjectExpression): void {
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      visitExpression(writer, property.argument);
      continue;
    }
    if (property.computed) visitExpression(writer, property.key);
    // The keys of a table at the top of a module are what inputs are looked up by.
    if (writer.scope.kind === 'module') writer.scope.literals.add(staticKey(property.key, property.computed));
    visitExpression(writer, property.value);
  }
}

function visitChainStart(writer: Writer, node: AnyNode, printed: boolean): void {
  const path = printed ? undefined : writer.readResults.get(unwrap(node));
  if (path === undefined) return visitExpression(writer, node, printed ? 'printed' : 'value');
  observe(writer, node, (result) => bindingsProbe(writer, [{ key: undefined, reads: [path] }], [result]));
}

function visitMember(writer: Writer, node: AnyNode, printed: boolean): void {
  if (node.type !== 'MemberExpression') return visitChainStart(writer, node, printed);
  if (!printed && needsHeldTable(writer, node)) {
    return keep(writer, node.object, (table) => visitKey(writer, node, table));
  }
  if (node.optional && !printed && !isAnonymousDefinition(node.object)) {
    // `a?.b?.c` means the same as `(a?.b)?.c`, so whatever comes before a `?.` can be wrapped.
    const walk = (): void => visitMember(writer, node.object, false);
    countNullish(writer, node.object, node.property, walk);
  } else {
    visitMember(writer, node.object, printed);
  }
  if (!printed) visitKey(writer, node);
  else if (node.computed) visitExpression(writer, node.property, 'printed');
}

/** A `?.` in a callee is printed and binds `this`, so for such a chain it is the result that is tested. */
function visitChain(writer: Writer, node: ChainExpression): void {
  let link: AnyNode = node.expression;
  let inCallee = false;
  while (link.type === 'MemberExpression' || link.type === 'CallExpression') {
    inCallee ||= link.type === 'CallExpression';
    if (inCallee && link.optional)
      return countNullish(writer, node, node, () => visitExpression(writer, node.expression));
    link = link.type === 'CallExpression' ? link.callee : link.object;
  }
  visitExpression(writer, node.expression);
}

function countNullish(writer: Writer, node: AnyNode, place: AnyNode, walk: () => void): void {
  const { block } = writer.scope;
  const [absent, present] = [writer.arm(place), writer.arm(place)];
  writer.scope.block = block;
  const scratch = writer.scratch();
  writer.wrap(node, `(${scratch}=`, walk, `,${scratch}==null?(${absent}):(${present}),${scratch})`);
}

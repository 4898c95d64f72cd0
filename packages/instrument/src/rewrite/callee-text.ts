import type { AnyNode } from 'acorn';
import { unwrap } from './syntax.ts';

const OPAQUE = '(intermediate value)';

/**
 * An expression as V8 prints it in "… is not a function". Undefined for forms that its versions print
 * differently or fold: calls of those are left as they are.
 */
export function calleeText(wrapped: AnyNode): string | undefined {
  const node = unwrap(wrapped);
  switch (node.type) {
    case 'Identifier':
      return node.name;
    case 'ThisExpression':
      return 'this';
    case 'NewExpression':
    case 'AwaitExpression':
      return OPAQUE;
    case 'Literal':
      if (node.regex) return node.regex.flags.length <= 1 ? node.raw : undefined;
      if (typeof node.value === 'string') return `"${node.value}"`;
      return Number.isSafeInteger(node.value) ? String(node.value) : undefined;
    case 'ConditionalExpression':
      return OPAQUE.repeat(3);
    case 'ArrayExpression':
      return joined('[', node.elements, ',', ']');
    case 'BinaryExpression':
      return node.operator === '+' && isReference(node.left)
        ? joined('(', [node.left, node.right], ' + ', ')')
        : undefined;
    case 'LogicalExpression':
      return isReference(node.left)
        ? joined('(', [node.left, node.right], ` ${node.operator} `, ')')
        : undefined;
    case 'CallExpression':
      return node.optional ? undefined : joined('', [node.callee], '', '(...)');
    case 'MemberExpression': {
      const { object, property, computed, optional } = node;
      if (optional || (computed && typeof Reflect.get(unwrap(property), 'value') === 'string'))
        return undefined;
      return computed ? joined('', [object, property], '[', ']') : joined('', [object, property], '.', '');
    }
    default:
      return undefined;
  }
}

function isReference(node: AnyNode): boolean {
  return node.type === 'Identifier' || node.type === 'MemberExpression' || node.type === 'CallExpression';
}

function joined(
  open: string,
  nodes: readonly (AnyNode | null)[],
  separator: string,
  close: string,
): string | undefined {
  const texts = nodes.map((node) => (node === null ? undefined : calleeText(node)));
  return texts.includes(undefined) ? undefined : open + texts.join(separator) + close;
}

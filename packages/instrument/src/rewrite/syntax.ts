import { type AnyNode, type MemberExpression, type Options, parse, type Program } from 'acorn';
import { escapeCharacter } from '@longcheck/protocol/escapes';

/** Returns undefined for text that is neither an ES module nor a script or CommonJS module. */
export function parseProgram(code: string): Program | undefined {
  for (const sourceType of ['module', 'script'] as const) {
    const options: Options = {
      ecmaVersion: 'latest',
      sourceType,
      preserveParens: true,
      allowReturnOutsideFunction: sourceType === 'script',
    };
    try {
      return parse(code, options);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return undefined;
}

function isNode(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && 'type' in value;
}

export function childrenOf(node: AnyNode): AnyNode[] {
  const children: AnyNode[] = [];
  for (const value of Object.values(node)) {
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
  }
  return children;
}

export function unwrap(node: AnyNode): AnyNode {
  return node.type === 'ParenthesizedExpression' ? unwrap(node.expression) : node;
}

/** Such a node takes its name from where it stands, so it must not be wrapped or assigned. */
export function isAnonymousDefinition(wrapped: AnyNode): boolean {
  const node = unwrap(wrapped);
  if (node.type === 'ArrowFunctionExpression') return true;
  return (node.type === 'FunctionExpression' || node.type === 'ClassExpression') && !node.id;
}

/** Whether a chain of members and calls has a `?.`, whose reach parentheses round the chain would end. */
export function hasOptionalLink(node: AnyNode): boolean {
  if (node.type === 'CallExpression') return node.optional || hasOptionalLink(node.callee);
  return node.type === 'MemberExpression' && (node.optional || hasOptionalLink(node.object));
}

/** The name in `.name`, `['name']`, `name:` or `'name':`. */
export function staticKey(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'Literal' && typeof key.value === 'string') return key.value;
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

export function memberName(node: MemberExpression): string | undefined {
  return staticKey(node.property, node.computed);
}

/** The last name of `a` or `x.y.a`. */
export function lastName(wrapped: AnyNode): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'SequenceExpression') return lastName(node.expressions.at(-1)!);
  if (node.type !== 'MemberExpression') return undefined;
  return node.property.type === 'PrivateIdentifier' ? `#${node.property.name}` : memberName(node);
}

/** The value of a number, big integer or string that is written out, with or without a minus. */
export function literalValue(wrapped: AnyNode): number | bigint | string | undefined {
  const node = unwrap(wrapped);
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    const value = literalValue(node.argument);
    return value === undefined || typeof value === 'string' ? undefined : -value;
  }
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) {
    return node.quasis[0]?.value.cooked ?? undefined;
  }
  if (node.type !== 'Literal') return undefined;
  const { value } = node;
  return typeof value === 'number' || typeof value === 'bigint' || typeof value === 'string'
    ? value
    : undefined;
}

/** A string literal that stays on one line and holds none of the markers. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, escapeCharacter);
}

/** The variables of a binding pattern, each with the property that it is taken from. */
export function boundNames(node: AnyNode, key?: string): { name: string; key: string | undefined }[] {
  switch (node.type) {
    case 'Identifier':
      return [{ name: node.name, key }];
    case 'AssignmentPattern':
      return boundNames(node.left);
    case 'Property':
      return boundNames(node.value, staticKey(node.key, node.computed));
    case 'ObjectPattern':
    case 'ArrayPattern':
    case 'RestElement':
      return childrenOf(node).flatMap((child) => boundNames(child));
    default:
      return [];
  }
}

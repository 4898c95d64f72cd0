import type { AnyNode, Program } from 'acorn';
import { boundNames, childrenOf, lastName, literalValue, unwrap } from './syntax.ts';

/** What is known of a file's names before it is walked. Names are not told apart by scope. */
export interface Facts {
  /** Variables that the file declares. Any other name may be a getter on the global object. */
  readonly declared: Set<string>;
  /** Variables and properties that are counted up or down, and so hold numbers. */
  readonly counters: Set<string>;
  readonly privateAccessors: Set<string>;
  /** Names under which Node's `assert` or its `ok` is imported. */
  readonly asserts: Set<string>;
  readsCharacterCodes: boolean;
}

const ASSERT_MODULE = /^(?:node:)?assert(?:\/strict)?$/;
const ASSERT_EXPORTS = new Set(['default', 'ok', 'strict']);

export function gatherFacts(program: Program): Facts {
  const facts: Facts = {
    declared: new Set(),
    counters: new Set(),
    privateAccessors: new Set(),
    asserts: new Set(),
    readsCharacterCodes: false,
  };
  const pending: AnyNode[] = [program];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (const pattern of declaredBy(node)) {
      for (const { name } of boundNames(pattern)) facts.declared.add(name);
    }
    note(node, facts);
    for (const child of childrenOf(node)) pending.push(child);
  }
  return facts;
}

function declaredBy(node: AnyNode): AnyNode[] {
  switch (node.type) {
    case 'VariableDeclarator':
      return [node.id];
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return node.id ? [node.id, ...node.params] : node.params;
    case 'ClassDeclaration':
      return node.id ? [node.id] : [];
    case 'CatchClause':
      return node.param ? [node.param] : [];
    case 'ImportDeclaration':
      return node.specifiers.map(({ local }) => local);
    default:
      return [];
  }
}

function note(node: AnyNode, facts: Facts): void {
  if (node.type === 'UpdateExpression') {
    facts.counters.add(lastName(node.argument) ?? '');
  } else if (node.type === 'Identifier' && (node.name === 'charCodeAt' || node.name === 'codePointAt')) {
    facts.readsCharacterCodes = true;
  } else if (node.type === 'MethodDefinition' && node.key.type === 'PrivateIdentifier') {
    facts.privateAccessors.add(node.key.name);
  } else if (node.type === 'ImportDeclaration' && ASSERT_MODULE.test(String(node.source.value))) {
    for (const specifier of node.specifiers) {
      const imported = specifier.type === 'ImportSpecifier' ? lastName(specifier.imported) : 'default';
      if (ASSERT_EXPORTS.has(imported ?? '')) facts.asserts.add(specifier.local.name);
    }
  } else if (node.type === 'VariableDeclarator' && node.init && requiresAssert(node.init)) {
    for (const { name, key } of boundNames(node.id)) {
      if (ASSERT_EXPORTS.has(key ?? 'default')) facts.asserts.add(name);
    }
  }
}

function requiresAssert(wrapped: AnyNode): boolean {
  const node = unwrap(wrapped);
  if (node.type === 'MemberExpression') {
    return ASSERT_EXPORTS.has(lastName(node) ?? '') && requiresAssert(node.object);
  }
  if (node.type !== 'CallExpression' || lastName(node.callee) !== 'require') return false;
  return node.arguments.some((argument) => ASSERT_MODULE.test(String(literalValue(argument))));
}

import type { AnyNode, AssignmentPattern, Class, Function as FunctionNode } from 'acorn';
import { bindingsProbe, finishBindings, noteBindings } from './bindings.ts';
import { functionName } from './branch-texts.ts';
import { visitArm, visitExpression } from './expressions.ts';
import { ensureLoaded } from './prelude.ts';
import type { InstrumentationScope } from './scope.ts';
import { isGenerated } from './source-maps.ts';
import { directivesOf, visitStatements } from './statements.ts';
import { isAnonymousDefinition, staticKey, unwrap } from './syntax.ts';
import type { Writer } from './writer.ts';

/** A `hoisted` function can be called before its module starts. In a `constructor`, `this` may not exist yet. */
type Role = 'plain' | 'hoisted' | 'constructor';

export function visitFunction(writer: Writer, node: FunctionNode, role: Role = 'plain'): void {
  const { body } = node;
  const directives = body.type === 'BlockStatement' ? directivesOf(body.body) : [];
  if (directives.some(({ directive }) => directive === 'use asm') || isGenerated(writer, node)) return;
  const load = role === 'hoisted' ? `${ensureLoaded(writer.names)},` : '';
  writer.within('initializer', () => {
    for (const parameter of node.params) visitPattern(writer, parameter, load);
  });
  const visitBody = (scope: InstrumentationScope): void => {
    const start = body.type === 'BlockStatement' ? (directives.at(-1)?.end ?? body.start + 1) : body.start;
    const entry = writer.insertions.add(start, '');
    const probe = writer.branch();
    if (!node.async && !node.generator) scope.group = writer.groupOf[scope.block];
    const hasThis = node.type !== 'ArrowFunctionExpression' && role !== 'constructor';
    noteBindings(writer, start, node.params, hasThis);
    if (body.type === 'BlockStatement') {
      visitStatements(writer, body.body.slice(directives.length));
    } else {
      writer.line(body);
      writer.wrap(body, 'return', () => visitExpression(writer, body), '}');
    }
    finishBindings(writer, scope);
    entry.text = `${body.type === 'BlockStatement' ? ';' : '{'}${variablesOf(writer, scope)}${load}${probe};`;
  };
  writer.within('body', visitBody, functionName(writer.code, node));
}

function variablesOf({ names }: Writer, scope: InstrumentationScope): string {
  const variables = Array.from({ length: scope.mostHeld }, (_, depth) => names.held(depth));
  if (scope.usesScratch) variables.push(names.scratch);
  return variables.length === 0 ? '' : `var ${variables.join(',')};`;
}

export function visitClass(writer: Writer, node: Class): void {
  if (node.superClass) visitExpression(writer, node.superClass, 'printed');
  for (const member of node.body.body) {
    if (member.type === 'StaticBlock') {
      writer.within('initializer', () => visitStatements(writer, member.body));
      continue;
    }
    if (member.computed) visitExpression(writer, member.key);
    if (member.type === 'MethodDefinition') {
      visitFunction(writer, member.value, member.kind === 'constructor' ? 'constructor' : 'plain');
    } else if (member.value) {
      const { value } = member;
      writer.within('initializer', () => visitExpression(writer, value));
      // Without its semicolon, a field that now ends in a parenthesis could run into the next member.
      if (member.end === value.end && writer.insertions.isUsed(value.end))
        writer.insertions.add(value.end, ';');
    }
  }
}

/** Walks what is declared or assigned to. `load` is code that must run before any probe in it. */
export function visitPattern(writer: Writer, wrapped: AnyNode, load = '', key?: string): void {
  const node = unwrap(wrapped);
  switch (node.type) {
    case 'ObjectPattern':
      for (const property of node.properties) visitPattern(writer, property, load);
      return;
    case 'ArrayPattern':
      for (const element of node.elements) if (element) visitPattern(writer, element, load);
      return;
    case 'Property':
      if (node.computed && load === '') visitExpression(writer, node.key, 'printed');
      return visitPattern(writer, node.value, load, staticKey(node.key, node.computed));
    case 'RestElement':
      return visitPattern(writer, node.argument, load);
    case 'AssignmentPattern':
      return visitDefault(writer, node, load, key);
    case 'MemberExpression':
      visitExpression(writer, node.object);
      if (node.computed) visitExpression(writer, node.property);
      return;
    case 'Identifier':
      return;
    default:
      return visitExpression(writer, node, 'printed');
  }
}

function visitDefault(writer: Writer, { left, right }: AssignmentPattern, load: string, key?: string): void {
  visitPattern(writer, left, load);
  const { type } = unwrap(right);
  const isQuoted = left.type.endsWith('Pattern') && type !== 'ObjectExpression' && type !== 'ArrayExpression';
  if (isQuoted || isAnonymousDefinition(right)) {
    // With no counter ahead of it, nothing would load the probes that a hoisted function's default needs.
    if (load === '') visitExpression(writer, right, 'printed');
    else if (type === 'ArrowFunctionExpression' || type === 'FunctionExpression') {
      visitFunction(writer, unwrap(right) as FunctionNode, 'hoisted');
    }
    return;
  }
  const missing = key === undefined ? '' : `${bindingsProbe(writer, [{ key, reads: [] }], [])},`;
  visitArm(writer, right, 'value', undefined, load + missing);
}

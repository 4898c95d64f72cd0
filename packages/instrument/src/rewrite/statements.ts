import type {
  AnyNode,
  ExpressionStatement,
  IfStatement,
  Program,
  TryStatement,
  VariableDeclaration,
} from 'acorn';
import { noteBindings } from './bindings.ts';
import { noteAlarm } from './branch-texts.ts';
import { visitBinary, visitTest } from './comparisons.ts';
import { visitExpression, visitIterable } from './expressions.ts';
import { visitClass, visitFunction, visitPattern } from './functions.ts';
import { ensureLoaded } from './prelude.ts';
import { visitSwitch } from './switches.ts';
import { childrenOf } from './syntax.ts';
import type { Writer } from './writer.ts';

/** Statements that do nothing at the place where they stand, so that their lines are not counted. */
const PASSIVE = new Set([
  'FunctionDeclaration',
  'ClassDeclaration',
  'ImportDeclaration',
  'ExportNamedDeclaration',
  'ExportDefaultDeclaration',
  'ExportAllDeclaration',
  'BlockStatement',
  'EmptyStatement',
]);
const EXITS = new Set(['ReturnStatement', 'ThrowStatement', 'BreakStatement', 'ContinueStatement']);

export function directivesOf(statements: readonly AnyNode[]): ExpressionStatement[] {
  return statements.filter(
    (node): node is ExpressionStatement =>
      node.type === 'ExpressionStatement' && node.directive !== undefined,
  );
}

export function visitProgram(writer: Writer, program: Program): void {
  const statements = program.body.slice(directivesOf(program.body).length);
  if (statements[0] === undefined) return;
  writer.insertions.add(statements[0].start, `;${ensureLoaded(writer.names)};${writer.branch()};`);
  visitStatements(writer, statements, true);
}

export function visitStatements(writer: Writer, statements: readonly AnyNode[], isTop = false): void {
  const { scope, insertions } = writer;
  let previous: AnyNode | undefined;
  let mayHaveLeft = false;
  for (const statement of statements) {
    const separator = insertions.add(statement.start, '');
    if (mayHaveLeft && statement.type !== 'FunctionDeclaration') {
      separator.text = `;${writer.branch()};`;
      mayHaveLeft = false;
    }
    const { block, exits } = scope;
    const next = visitStatement(writer, statement, isTop);
    noteAssignedVariables(writer, statement);
    scope.block = next ?? block;
    mayHaveLeft ||= next === undefined && scope.exits !== exits;
    // Where semicolons are left out, an added parenthesis would join two statements.
    if (previous !== undefined && (insertions.isUsed(previous.end) || insertions.isUsed(statement.start))) {
      separator.text ||= writer.code[previous.end - 1] === ';' ? '' : ';';
    }
    previous = statement;
  }
}

function noteAssignedVariables(writer: Writer, node: AnyNode): void {
  if (node.type === 'VariableDeclaration') {
    const patterns = node.declarations.filter(({ init }) => init).map(({ id }) => id);
    noteBindings(writer, node.end, patterns);
  } else if (node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression') {
    const { left } = node.expression;
    if (left.type === 'Identifier' && writer.facts.declared.has(left.name))
      noteBindings(writer, node.end, [left]);
  }
}

/** Returns a branch that runs exactly when the next statement does, if this one has such a branch. */
function visitStatement(writer: Writer, node: AnyNode, isTop = false): number | undefined {
  if (!PASSIVE.has(node.type)) writer.line(node);
  if (EXITS.has(node.type)) writer.scope.exits++;
  switch (node.type) {
    case 'IfStatement':
      return visitIf(writer, node);
    case 'BlockStatement':
      visitStatements(writer, node.body);
      break;
    case 'LabeledStatement':
      visitStatement(writer, node.body, isTop);
      break;
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      if (node.declaration?.type.endsWith('Declaration')) visitStatement(writer, node.declaration, isTop);
      else if (node.declaration) {
        writer.line(node);
        visitExpression(writer, node.declaration);
      }
      break;
    case 'FunctionDeclaration':
      visitFunction(writer, node, isTop ? 'hoisted' : 'plain');
      break;
    case 'ClassDeclaration':
      visitClass(writer, node);
      break;
    case 'VariableDeclaration':
      visitDeclaration(writer, node);
      break;
    case 'SwitchStatement':
      visitSwitch(writer, node);
      break;
    case 'TryStatement':
      visitTry(writer, node);
      break;
    case 'ExpressionStatement':
    case 'ReturnStatement':
    case 'ThrowStatement':
      for (const child of childrenOf(node)) visitExpression(writer, child);
      break;
    case 'WithStatement':
      // Its object would be asked for the probes' own variables, so the body stays as it is.
      writer.scope.exits++;
      break;
    default:
      visitLoop(writer, node);
  }
  return undefined;
}

function visitDeclaration(writer: Writer, node: VariableDeclaration): void {
  for (const { id, init } of node.declarations) {
    visitPattern(writer, id);
    if (init && id.type === 'Identifier') visitExpression(writer, init);
    else if (init) visitIterable(writer, init);
  }
}

/** Walks a statement that starts with `probe`, adding braces where it has none. */
function visitBody(writer: Writer, body: AnyNode, probe: string, bound: readonly AnyNode[] = []): void {
  const isBlock = body.type === 'BlockStatement';
  // The variables are probed outside the block, which may declare the same names again.
  const needsBraces = !isBlock || bound.length > 0;
  writer.insertions.add(needsBraces ? body.start : body.start + 1, `${needsBraces ? '{' : ''}${probe};`);
  noteBindings(writer, body.start, bound);
  visitStatements(writer, isBlock ? body.body : [body]);
  if (needsBraces) writer.insertions.add(body.end, '}');
}

function alwaysLeaves(node: AnyNode | undefined): boolean {
  return (
    node !== undefined &&
    (node.type === 'BlockStatement' ? alwaysLeaves(node.body.at(-1)) : EXITS.has(node.type))
  );
}

function visitIf(writer: Writer, node: IfStatement): number | undefined {
  visitTest(writer, node.test);
  const otherwise = { test: node.test, isElse: true };
  visitBody(writer, node.consequent, writer.arm(node.consequent, { test: node.test }));
  if (node.alternate) {
    visitBody(writer, node.alternate, writer.arm(node.alternate, otherwise));
    return undefined;
  }
  writer.insertions.add(node.end, `else ${writer.arm(node, otherwise)};`);
  return alwaysLeaves(node.consequent) ? writer.scope.block : undefined;
}

function visitLoop(writer: Writer, node: AnyNode): void {
  if (node.type === 'WhileStatement' || node.type === 'DoWhileStatement') {
    visitTest(writer, node.test);
    visitBody(writer, node.body, writer.loopArm(node.body));
  } else if (node.type === 'ForStatement') {
    if (node.init?.type === 'VariableDeclaration') visitDeclaration(writer, node.init);
    else if (node.init) visitExpression(writer, node.init);
    // How near a counter came to its bound says nothing that the loop's hit count does not.
    if (node.test?.type === 'BinaryExpression' && node.update) visitBinary(writer, node.test, false);
    else if (node.test) visitTest(writer, node.test);
    if (node.update) visitExpression(writer, node.update);
    visitBody(writer, node.body, writer.loopArm(node.body));
  } else if (node.type === 'ForOfStatement' || node.type === 'ForInStatement') {
    const declared =
      node.left.type === 'VariableDeclaration' ? node.left.declarations.map(({ id }) => id) : [];
    visitPattern(writer, declared[0] ?? node.left);
    visitIterable(writer, node.right);
    visitBody(writer, node.body, writer.loopArm(node.body), node.type === 'ForOfStatement' ? declared : []);
  }
}

function visitTry(writer: Writer, { block, handler, finalizer }: TryStatement): void {
  const { scope } = writer;
  const { block: start, catching } = scope;
  scope.catching = true;
  visitStatements(writer, block.body);
  scope.catching = catching;
  if (handler) {
    if (handler.param) visitPattern(writer, handler.param);
    const probe = writer.arm(handler);
    noteAlarm(writer.texts[scope.block]!);
    visitBody(writer, handler.body, probe);
  }
  scope.block = start;
  if (finalizer) visitStatements(writer, finalizer.body);
}

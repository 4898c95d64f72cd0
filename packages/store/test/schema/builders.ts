// Works out the SQL of a chain of Kysely's builder, by making its calls with null for all data.
import * as ts from 'typescript/ast';
import { openDatabase } from '../../src/database.ts';
import { membersOf } from './source.ts';

/** Enough for each of the tables in a loop, and both sides of each condition. */
const VARIANTS = 16;
/** It only compiles, so it never connects. */
const database = openDatabase('');

/** One of its classes or interfaces, and not a row type that it has derived. */
export function isKysely(type) {
  const { name = '__type', declarations } = type.getSymbol() ?? {};
  return name !== '__type' && declarations.some(({ path }) => path.includes('/node_modules/kysely/'));
}

export function textsOfBuilder(source, chain) {
  const texts = Array.from(
    { length: VARIANTS },
    (_, variant) => evaluate(source, variant, chain, new Map()).compile().sql,
  );
  return [...new Set(texts)];
}

function evaluate(source, variant, node, scope) {
  const valueOf = (next, nextScope = scope) => evaluate(source, variant, next, nextScope);
  const choose = (choices) => choices[variant % choices.length];
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSpreadElement(node)) {
    return valueOf(node.expression);
  }
  if (ts.isConditionalExpression(node)) {
    return valueOf(choose([node.whenTrue, node.whenFalse]));
  }
  if (node.operatorToken?.kind === ts.SyntaxKind.QuestionQuestionToken) {
    return valueOf(choose([node.left, node.right]));
  }
  if (ts.isArrowFunction(node)) {
    return (builder) => valueOf(node.body, new Map([...scope, [node.parameters[0].name.text, builder]]));
  }
  if (ts.isArrayLiteralExpression(node)) {
    return [...node.elements].flatMap((element) => valueOf(element));
  }
  if (ts.isObjectLiteralExpression(node)) {
    const parts = [...node.properties].map(({ name, initializer, expression }) =>
      name ? { [name.text]: initializer ? valueOf(initializer) : null } : valueOf(expression),
    );
    return Object.assign({}, ...parts);
  }
  const type = source.typeOf(node);
  if (['Kysely', 'Transaction'].includes(type.getSymbol()?.name)) {
    return database;
  }
  if (ts.isIdentifier(node) && (isKysely(type) || type.isTupleType() || scope.has(node.text))) {
    return scope.get(node.text) ?? valueOf(source.declarationOf(node).initializer);
  }
  if (ts.isPropertyAccessExpression(node) && isKysely(type)) {
    return valueOf(node.expression)[node.name.text];
  }
  if (ts.isCallExpression(node) && isKysely(type)) {
    const values = [...node.arguments].map((argument) => valueOf(argument));
    const { expression, name } = node.expression;
    return name ? valueOf(expression)[name.text](...values) : valueOf(node.expression)(...values);
  }
  const isRecord =
    type.isObjectType() &&
    !source.checker.isArrayType(type) &&
    !['Date', 'Buffer'].includes(type.getSymbol()?.name);
  return isRecord
    ? Object.fromEntries(type.getProperties().map(({ name }) => [name, null]))
    : (choose(membersOf(type)).value ?? null);
}

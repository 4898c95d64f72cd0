import type { AnyNode, CallExpression } from 'acorn';
import { keyProbe, mayBeOperand, watchPair } from './comparisons.ts';
import { visitExpression } from './expressions.ts';
import { isObservable, keep, observe, observePair } from './operands.ts';
import { lastName, quote } from './syntax.ts';
import type { Writer } from './writer.ts';

/** Assertions that fail only where two values meet. The usual `equal` fails everywhere else, and needs no guide. */
const PAIR_ASSERTIONS = new Set(['notEqual', 'notStrictEqual', 'notDeepEqual', 'notDeepStrictEqual']);
const ORDER_MATCHERS = /^(?:toBe(?:Less|Greater)Than(?:OrEqual)?|above|below|least|most)$/;
const EQUAL_MATCHERS = /^(?:toBe|toEqual|toStrictEqual|equal|eql)$/;
const TEXT_MATCHERS = /^(?:toContain|toMatch)$/;
/** `Object.prototype.hasOwnProperty` under the names that libraries give it. */
const OWN_PROPERTY_TESTS = /^_*has(?:Own(?:Prop(?:erty)?)?)?$/;

function qualifiedName(callee: AnyNode): string {
  const owner = callee.type === 'MemberExpression' ? lastName(callee.object) : undefined;
  return `${owner ?? ''}.${lastName(callee) ?? ''}`;
}

/** Walks a call that compares two of its arguments, or says that this is not one. */
export function visitComparingCall(writer: Writer, node: CallExpression): boolean {
  if (visitExpectation(writer, node)) return true;
  const [first, second, ...others] = node.arguments;
  if (first === undefined || second === undefined || !mayBeOperand(second)) return false;
  const name = qualifiedName(node.callee);
  const [owner = '', method = ''] = name.split('.');
  const isEquality = (name === 'Object.is' || PAIR_ASSERTIONS.has(method)) && mayBeOperand(first);
  const isKeyTest =
    method === 'hasOwn' || name === 'Reflect.has' || (method === 'call' && OWN_PROPERTY_TESTS.test(owner));
  if (!isObservable(first) || (!isEquality && !isKeyTest)) return false;

  visitExpression(writer, node.callee, 'printed');
  if (isEquality) watchPair(writer, 'equal', first, second);
  else observePair(writer, first, second, (table, key) => keyProbe(writer, table, key));
  for (const other of others) visitExpression(writer, other);
  return true;
}

/** `expect(actual).toBeLessThan(limit)`, `expect(actual).not.toBe(value)` and their like. */
function visitExpectation(writer: Writer, node: CallExpression): boolean {
  const matcher = lastName(node.callee) ?? '';
  let isNegated = false;
  let start: AnyNode = node.callee;
  for (; start.type === 'MemberExpression' && !start.computed; start = start.object) {
    isNegated ||= lastName(start) === 'not';
  }
  if (start.type !== 'CallExpression' || lastName(start.callee) !== 'expect') return false;
  const [actual] = start.arguments;
  const [expected] = node.arguments;
  if (start.arguments.length !== 1 || node.arguments.length !== 1 || !actual || !expected) return false;
  if (!mayBeOperand(actual) || !isObservable(expected)) return false;

  if (ORDER_MATCHERS.test(matcher) || (isNegated && EQUAL_MATCHERS.test(matcher))) {
    watchPair(writer, ORDER_MATCHERS.test(matcher) ? 'order' : 'equal', actual, expected);
    return true;
  }
  if (!isNegated || !TEXT_MATCHERS.test(matcher)) return false;
  const site = { kind: 'method', method: 'search', path: [], measured: true } as const;
  keep(writer, actual, (text) =>
    observe(writer, expected, (part) => writer.probe(site, 'method', [text, part])),
  );
  return true;
}

/**
 * Node's `assert(value)` words its message from the source at the column of the call, which probes move.
 * So the call is given the message that it would have had.
 */
export function pinAssertMessage(writer: Writer, node: CallExpression): void {
  const { callee, arguments: values } = node;
  const isMethod = callee.type === 'MemberExpression' && lastName(callee) === 'ok';
  const named = isMethod ? callee.object : callee;
  if (writer.sourceMap || named.type !== 'Identifier' || !writer.facts.asserts.has(named.name)) return;
  const [value] = values;
  if (value === undefined || values.length > 1 || value.type === 'SpreadElement') return;
  const { column } = writer.insertions.positionOf(node.start);
  const indentation = new RegExp(`\\r?\\n[ \\t]{0,${column}}`, 'g');
  const call = writer.code.slice(node.start, node.end).replace(indentation, '\n  ');
  writer.insertions.add(value.end, `,${quote(`The expression evaluated to a falsy value:\n\n  ${call}\n`)}`);
}

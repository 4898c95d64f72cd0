// No probe can see inside a built-in. Where one parses a text, the call counts as a test of what it reads.
import type { CallExpression } from 'acorn';
import { mayBeOperand } from './comparisons.ts';
import { visitExpression } from './expressions.ts';
import { observe } from './operands.ts';
import { memberName, quote } from './syntax.ts';
import type { Writer } from './writer.ts';

const PERCENT_ESCAPES = '(%[0-9a-f]{2})+';
const JSON_LEAF = String.raw`(null|true|-?[1-9]\d*|"\w*")`;

/** By the built-in's name, a pattern for the texts to which it gives a meaning. */
const SYNTAXES = new Map([
  ['decodeURI', PERCENT_ESCAPES],
  ['decodeURIComponent', PERCENT_ESCAPES],
  ['atob', '([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{3}=)?'],
  ['BigInt', String.raw`-?\d+|0x[0-9a-f]+`],
  ['Date.parse', String.raw`\d{4}-[01]\d-[0-3]\d(T[0-2]\d:[0-5]\dZ)?`],
  ['JSON.parse', String.raw`${JSON_LEAF}|\[${JSON_LEAF}?\]|\{("\w+":${JSON_LEAF})?\}`],
]);

function builtInName(writer: Writer, { callee }: CallExpression): string | undefined {
  const root = callee.type === 'MemberExpression' ? callee.object : callee;
  if (root.type !== 'Identifier' || writer.facts.declared.has(root.name)) return undefined;
  return callee.type === 'MemberExpression' ? `${root.name}.${memberName(callee) ?? ''}` : root.name;
}

/** Walks a call of a built-in that parses its first argument, or says that this is not one. */
export function visitParsingCall(writer: Writer, node: CallExpression): boolean {
  const syntax = SYNTAXES.get(builtInName(writer, node) ?? '');
  const [text, ...others] = node.arguments;
  if (syntax === undefined || text === undefined || !mayBeOperand(text)) return false;
  const site = { kind: 'method', method: 'match', path: [], measured: false } as const;
  observe(writer, text, (value) => writer.probe(site, 'method', [value, quote(syntax)]));
  for (const other of others) visitExpression(writer, other);
  return true;
}

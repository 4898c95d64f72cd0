// Digests of each branch's source, by which a failure's cause is known on other commits.

import type { AnyNode } from 'acorn';
import { digestOf } from '../probes/digest.ts';
import { type BranchText, Ending } from '../probes/table.ts';
import { childrenOf } from './syntax.ts';

/** Enough to tell statements apart, and it keeps nested blocks from being read again at every depth. */
const MAX_NODES = 24;
const MAX_CONSTANTS = 4;

const RANGE_OPERATORS = new Set(['<', '<=', '>', '>=', '!==', '!=', '!']);

/** Layout, which a formatter or a compiler may add or drop. */
const WRAPPERS = new Set(['ParenthesizedExpression', 'BlockStatement', 'ExpressionStatement']);

/** The name in `name(`, `name = (` or `name: function`, just before a function. */
const NAME_BEFORE = /([\w$]+)\s*[:=]?\s*$/;
const NAME_CHARACTERS = 48;

/** What leads into a branch: `test` was true, or with `isElse` false. */
export interface BranchCondition {
  readonly test: AnyNode | null | undefined;
  readonly isElse?: boolean;
}

function firstNodes(root: AnyNode): AnyNode[] {
  const nodes: AnyNode[] = [];
  const visit = (node: AnyNode): void => {
    if (!WRAPPERS.has(node.type)) nodes.push(node);
    for (const child of childrenOf(node)) if (nodes.length < MAX_NODES) visit(child);
  };
  visit(root);
  return nodes;
}

/** Variables and functions may be renamed, so only the names of properties count. */
function wordOf(node: AnyNode): string {
  if (node.type === 'Literal') return String(node.value);
  if (node.type === 'TemplateElement') return node.value.raw;
  if (node.type === 'MemberExpression' && !node.computed && node.property.type === 'Identifier')
    return node.property.name;
  return 'operator' in node ? node.operator : node.type;
}

function digestOfNodes(nodes: readonly AnyNode[], start = 0): number {
  return nodes.reduce((digest, node) => digestOf(wordOf(node), digest), start);
}

export function functionName(code: string, node: { start: number; id?: { name: string } | null }): string {
  const before = code.slice(Math.max(0, node.start - NAME_CHARACTERS), node.start);
  return node.id?.name ?? NAME_BEFORE.exec(before)?.[1] ?? '';
}

export function branchText(guard: BranchCondition | undefined): BranchText {
  if (!guard?.test) return [0, 0, Ending.none];
  const nodes = firstNodes(guard.test);
  const isRange =
    guard.isElse || nodes.some((node) => 'operator' in node && RANGE_OPERATORS.has(node.operator));
  const constants = isRange ? [] : nodes.filter(({ type }) => type === 'Literal');
  const digests = constants.length > MAX_CONSTANTS ? [] : constants.map((node) => digestOf(wordOf(node)));
  return [digestOfNodes(nodes, Number(guard.isElse === true)), 0, Ending.none, ...digests];
}

export function noteStatement(text: BranchText, node: AnyNode): void {
  text[1] ||= digestOfNodes(firstNodes(node));
  if (node.type === 'ThrowStatement') noteAlarm(text);
  if (node.type === 'ReturnStatement' && node.argument?.type === 'Literal' && node.argument.value === false)
    text[2] ||= Ending.returnsFalse;
}

export function noteAlarm(text: BranchText): void {
  text[2] = Ending.error;
}

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import type { z } from 'zod';
import { abridge } from '@longcheck/protocol/terminal-text';
import { CommandError, messageOf } from '../errors.ts';
import { CONFIG_FILE } from '../project/root.ts';
import { decodeText } from './decode.ts';
import { nearest } from './nearest.ts';
import { configSchema, profileSchema, snapshotRulesSchema, type Config } from './schema.ts';

/** A config is a few dozen lines. */
const MAX_CONFIG_BYTES = 1024 * 1024;
const MAX_QUOTED_CHARACTERS = 80;

/** Reads the project's config. A project without one has an empty config. */
export function readConfig(root: string): Config {
  const path = join(root, CONFIG_FILE);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined) {
    return {};
  }
  if (stats.size > MAX_CONFIG_BYTES) {
    throw new CommandError(`${CONFIG_FILE} is larger than 1 MB.`, 'Check that it is the right file.');
  }
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new CommandError(
      `Cannot read ${CONFIG_FILE}: ${messageOf(error)}`,
      'Make it a file that you can read.',
    );
  }
  return parseConfig(bytes);
}

export function parseConfig(bytes: Buffer): Config {
  const text = decodeText(bytes);
  const tree = parseSyntax(text);
  if (tree === undefined) {
    return {};
  }
  checkNodes(text, tree);
  const result = configSchema.safeParse(getNodeValue(tree));
  if (result.success) {
    return result.data;
  }
  throw describeIssue(text, tree, result.error.issues[0]);
}

function place(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return `${CONFIG_FILE}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
}

function parseSyntax(text: string): Node | undefined {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch {
    throw new CommandError(`${CONFIG_FILE} is nested too deeply.`, 'Check that it is the right file.');
  }
  const [error] = errors;
  if (error === undefined) {
    return tree;
  }
  const problem = printParseErrorCode(error.error).replace(/(?<=.)[A-Z]/g, ' $&');
  const found = abridge(text.slice(error.offset, error.offset + error.length), MAX_QUOTED_CHARACTERS);
  throw new CommandError(
    `${place(text, error.offset)}: ${problem.toLowerCase()}${found === '' ? '' : ` at ${found}`}`,
    'The file is JSON, with straight double quotes. Comments and trailing commas are allowed.',
  );
}

/** Refuses what a JSON parser would let through with another meaning. */
function checkNodes(text: string, node: Node): void {
  if (node.type === 'string' && text.slice(node.offset, node.offset + node.length).includes('\ufffd')) {
    throw new CommandError(
      `${place(text, node.offset)}: this text is not valid Unicode.`,
      'Save the file as UTF-8.',
    );
  }
  const keys = new Set<unknown>();
  for (const child of node.children ?? []) {
    const key: unknown = child.type === 'property' ? child.children?.[0]?.value : child;
    if (keys.has(key)) {
      throw new CommandError(
        `${place(text, child.offset)}: "${String(key)}" is set twice.`,
        'Keep one of them.',
      );
    }
    keys.add(key);
    checkNodes(text, child);
  }
}

function describeIssue(text: string, tree: Node, issue: z.core.$ZodIssue | undefined): CommandError {
  const path = (issue?.path ?? []).filter((part) => typeof part !== 'symbol');
  if (issue?.code === 'unrecognized_keys') {
    const key = issue.keys[0] ?? '';
    const offset = findNodeAtLocation(tree, [...path, key])?.parent?.offset ?? 0;
    const name = abridge([...path, key].join('.'), MAX_QUOTED_CHARACTERS);
    return new CommandError(`${place(text, offset)}: unknown key "${name}".`, adviseOnKey(key, path[0]));
  }
  const node = findNodeAtLocation(tree, path) ?? tree;
  const found = abridge(text.slice(node.offset, node.offset + node.length), MAX_QUOTED_CHARACTERS);
  const subject = path.length === 0 ? 'the config' : `"${path.join('.')}"`;
  return new CommandError(
    `${place(text, node.offset)}: ${subject} cannot be ${found}.`,
    issue?.message ?? '',
  );
}

function adviseOnKey(key: string, section: string | number | undefined): string {
  if (/^(?:url|token)$/i.test(key)) {
    return `Set LONGCHECK_${key.toUpperCase()} in the environment instead.`;
  }
  const nested = section === 'snapshot' ? snapshotRulesSchema : profileSchema;
  const keys = Object.keys((section === undefined ? configSchema : nested).shape);
  return `Did you mean "${nearest(key.slice(0, MAX_QUOTED_CHARACTERS), keys)}"? The keys here are ${keys.join(', ')}.`;
}

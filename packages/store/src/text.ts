import {
  type KyselyPlugin,
  OperationNodeTransformer,
  type PrimitiveValueListNode,
  type UnknownRow,
  type ValueNode,
} from 'kysely';

/**
 * Postgres refuses NUL, and UTF-8 turns a lone surrogate into U+FFFD; a fuzzer produces both within seconds.
 * They are stored as a noncharacter followed by four hexadecimal digits, and so is that noncharacter itself.
 */
const MARK = '\uFDD0';
// oxlint-disable-next-line no-control-regex -- NUL is the point.
const UNSTORABLE = /[\0\uFDD0]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]/g;
const ESCAPED = /\uFDD0([0-9a-f]{4})/g;

export function escapeText(text: string): string {
  return text.replace(UNSTORABLE, (unit) => MARK + unit.charCodeAt(0).toString(16).padStart(4, '0'));
}

export function unescapeText(text: string): string {
  return text.includes(MARK)
    ? text.replace(ESCAPED, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    : text;
}

/** Marks a parameter to be sent as JSON, where pg would send an array as a Postgres array. */
export class JsonParameter {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function mapStrings(value: unknown, change: (text: string) => string): unknown {
  if (typeof value === 'string') {
    return change(value);
  }
  if (Array.isArray(value)) {
    return value.map((item) => mapStrings(item, change));
  }
  if (isPlainObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapStrings(item, change)]));
  }
  return value;
}

/** A row is fresh from the driver, so it is changed in place: copying a large answer takes longer than reading it. */
function unescapeInPlace(value: unknown): unknown {
  if (typeof value === 'string') {
    return unescapeText(value);
  }
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) {
      value[at] = unescapeInPlace(value[at]);
    }
  } else if (isPlainObject(value)) {
    for (const key of Object.keys(value)) {
      value[key] = unescapeInPlace(value[key]);
    }
  }
  return value;
}

function escapeParameter(value: unknown): unknown {
  return value instanceof JsonParameter
    ? JSON.stringify(mapStrings(value.value, escapeText))
    : mapStrings(value, escapeText);
}

class ParameterEscaper extends OperationNodeTransformer {
  protected override transformValue(node: ValueNode): ValueNode {
    return { ...node, value: escapeParameter(node.value) };
  }

  protected override transformPrimitiveValueList(node: PrimitiveValueListNode): PrimitiveValueListNode {
    return { ...node, values: node.values.map(escapeParameter) };
  }
}

const escaper = new ParameterEscaper();

/** Makes every string survive storage, in every statement, so that none can forget. */
export const anyTextPlugin: KyselyPlugin = {
  transformQuery: ({ node, queryId }) => escaper.transformNode(node, queryId),
  transformResult: ({ result }) =>
    Promise.resolve({
      ...result,
      rows: result.rows.map((row) => unescapeInPlace(row) as UnknownRow),
    }),
};

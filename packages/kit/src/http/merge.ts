import { listOf, mapValues, objectOf, type Json } from './document.ts';
import type { Schema } from './schemas.ts';

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];

function both(left: unknown, right: unknown): Schema {
  return left === false || right === false ? false : { allOf: [left ?? true, right ?? true] };
}

function commonTypes(left: unknown[], right: unknown[]): unknown[] {
  const allows = (types: unknown[], type: unknown): boolean =>
    types.includes(type) || (type === 'integer' && types.includes('number'));
  return [...new Set([...left, ...right])].filter((type) => allows(left, type) && allows(right, type));
}

function mergeKeyword(keyword: string, left: unknown, right: unknown): unknown {
  if (LOWER_BOUNDS.includes(keyword)) return Math.max(Number(left), Number(right));
  if (UPPER_BOUNDS.includes(keyword)) return Math.min(Number(left), Number(right));
  switch (keyword) {
    case 'type':
      return commonTypes([left].flat(), [right].flat());
    case 'required':
      return [...new Set([...listOf(left), ...listOf(right)])];
    case 'enum':
      return listOf(left).filter((value) =>
        listOf(right).some((other) => JSON.stringify(other) === JSON.stringify(value)),
      );
    case 'items':
    case 'additionalProperties':
      return both(left, right);
    case 'properties': {
      const [one, other] = [objectOf(left), objectOf(right)];
      const isShared = (name: string): boolean => Object.hasOwn(one, name) && Object.hasOwn(other, name);
      return mapValues({ ...one, ...other }, (schema, name) =>
        isShared(name) ? both(one[name], other[name]) : schema,
      );
    }
    default:
      return left;
  }
}

/** One schema without `$ref` and `allOf` at its top. Where keywords cannot be combined, the first wins. */
export function flatten(
  schema: unknown,
  definitions: ReadonlyMap<string, Schema>,
  seen = new Set<unknown>(),
): Json {
  const { $ref, allOf, ...merged } = objectOf(schema);
  const target = seen.has($ref) ? undefined : definitions.get($ref as string);
  seen.add($ref);
  for (const part of [...(target === undefined ? [] : [target]), ...listOf(allOf)]) {
    for (const [keyword, value] of Object.entries(flatten(part, definitions, seen))) {
      merged[keyword] = keyword in merged ? mergeKeyword(keyword, merged[keyword], value) : value;
    }
  }
  return merged;
}

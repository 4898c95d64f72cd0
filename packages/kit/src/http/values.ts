import {
  array,
  boolean,
  constant,
  constantFrom,
  jsonValue,
  oneof,
  option,
  tuple,
  type Arbitrary,
} from 'fast-check';
import { isJsonObject, listOf, objectOf, type Json } from './document.ts';
import { flatten } from './merge.ts';
import { numberIn, numbers, strings } from './primitives.ts';
import type { Schema } from './schemas.ts';

/** From this depth on, only what is required is generated, which is how recursive schemas end. */
const LEAN_DEPTH = 5;
/** A schema that requires itself has no finite value. */
const MAX_DEPTH = 12;
/** Lists inside lists are kept this short, since their sizes multiply. */
const NESTED_LENGTH = 3;

const IMPLIED_TYPES = {
  object: ['properties', 'required', 'additionalProperties'],
  array: ['items', 'prefixItems', 'minItems'],
  string: ['pattern', 'format', 'minLength', 'maxLength'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
};

export function either<Value>(choices: readonly Arbitrary<Value>[]): Arbitrary<Value> {
  return choices.length === 1
    ? (choices[0] as Arbitrary<Value>)
    : oneof({ withCrossShrink: true }, ...choices);
}

/** Absent half of the time, and whenever shrinking finds that it does not matter. */
export function optional<Value>(arbitrary: Arbitrary<Value>): Arbitrary<Value | undefined> {
  return option(arbitrary, { nil: undefined, freq: 2 });
}

export function withExamples(
  arbitrary: Arbitrary<unknown>,
  examples: readonly unknown[],
): Arbitrary<unknown> {
  const given = examples.filter((example) => example !== undefined);
  if (given.length === 0) return arbitrary;
  return oneof(
    { withCrossShrink: true },
    { weight: 3, arbitrary },
    { weight: 1, arbitrary: constantFrom(...given) },
  );
}

/**
 * Arbitraries for JSON Schemas. Nothing is filtered: a value that misses a keyword such as `not` is
 * a nearly valid request, of which the same is asked as of a valid one.
 */
export class Values {
  readonly #definitions: ReadonlyMap<string, Schema>;
  /** By the name of a property. */
  readonly #overrides: ReadonlyMap<string, Arbitrary<unknown>>;
  readonly #made = new Map<string, Arbitrary<unknown>>();

  constructor(definitions: ReadonlyMap<string, Schema>, overrides: ReadonlyMap<string, Arbitrary<unknown>>) {
    this.#definitions = definitions;
    this.#overrides = overrides;
  }

  of(schema: unknown, depth = 0): Arbitrary<unknown> {
    if (depth > MAX_DEPTH) return constant(null);
    // Shared, or a web of schemas that refer to each other would be built once for each path through it.
    const key = `${depth} ${JSON.stringify(schema)}`;
    const made = this.#made.get(key) ?? this.#build(flatten(schema, this.#definitions), depth);
    this.#made.set(key, made);
    return made;
  }

  #build(schema: Json, depth: number): Arbitrary<unknown> {
    if ('const' in schema) return constant(schema.const);
    if (listOf(schema.enum).length > 0) return constantFrom(...listOf(schema.enum));
    const keyword = ['oneOf', 'anyOf'].find((each) => listOf(schema[each]).length > 0);
    if (keyword !== undefined) return this.#alternatives(schema, keyword, depth);
    const implied = Object.entries(IMPLIED_TYPES).filter(([, keywords]) =>
      keywords.some((each) => each in schema),
    );
    const types = 'type' in schema ? [schema.type].flat() : implied.slice(0, 1).map(([type]) => type);
    const built =
      types.length > 0
        ? either(types.map((type) => this.#typed(schema, type, depth)))
        : jsonValue({ maxDepth: 1 });
    return withExamples(built, [schema.example, ...listOf(schema.examples), schema.default]);
  }

  #alternatives(schema: Json, keyword: string, depth: number): Arbitrary<unknown> {
    const { [keyword]: listed, ...rest } = schema;
    const all = listOf(listed).map((each) => flatten({ allOf: [rest, each] }, this.#definitions));
    const references = (each: Json): number => JSON.stringify(each).split('"$ref"').length;
    const fewest = Math.min(...all.map(references));
    const chosen = depth < LEAN_DEPTH ? all : all.filter((each) => references(each) === fewest);
    // Alternatives within alternatives may lead straight back here, so they count as a level.
    return either(chosen.map((each) => this.of(each, depth + Number('oneOf' in each || 'anyOf' in each))));
  }

  #typed(schema: Json, type: unknown, depth: number): Arbitrary<unknown> {
    switch (type) {
      case 'object':
        return this.#object(schema, depth);
      case 'array':
        return this.#array(schema, depth);
      case 'integer':
      case 'number':
        return numbers(schema, type === 'integer');
      case 'boolean':
        return boolean();
      case 'null':
        return constant(null);
      default:
        return strings(schema);
    }
  }

  #array(schema: Json, depth: number): Arbitrary<unknown[]> {
    const fixed = tuple(...listOf(schema.prefixItems).map((item) => this.of(item, depth + 1)));
    const count = listOf(schema.prefixItems).length;
    const minLength = Math.max(0, (numberIn(schema, 'minItems') ?? 0) - count);
    const usual = depth >= LEAN_DEPTH ? 0 : depth > 1 ? NESTED_LENGTH : 2 ** 31 - 1;
    const maxLength = Math.max(
      minLength,
      Math.min((numberIn(schema, 'maxItems') ?? Infinity) - count, usual),
    );
    if (schema.items === false || maxLength === 0) return fixed;
    const item = this.of(schema.items, depth + 1);
    const distinct = (items: unknown[]): unknown[] => [
      ...new Map(items.map((each) => [JSON.stringify(each), each])).values(),
    ];
    // Repeats are dropped afterwards: `fc.uniqueArray` would search for ever where too few values exist.
    const items = array(item, { minLength, maxLength }).map((drawn) =>
      schema.uniqueItems === true ? distinct(drawn) : drawn,
    );
    return count === 0 ? items : tuple(fixed, items).map(([first, rest]) => [...first, ...rest]);
  }

  #object(schema: Json, depth: number): Arbitrary<Json> {
    const required = listOf(schema.required).map(String);
    const declared = new Map(Object.entries(objectOf(schema.properties)));
    const names = [...new Set([...declared.keys(), ...required])]
      .filter((name) => declared.get(name) !== false)
      .filter((name) => depth < LEAN_DEPTH || required.includes(name));
    const fields = names.map((name) => {
      const value =
        this.#overrides.get(name) ?? this.of(declared.get(name) ?? schema.additionalProperties, depth + 1);
      return required.includes(name) ? value : optional(value);
    });
    return tuple(tuple(...fields), this.#extraEntries(schema, depth, names.length)).map(([values, extra]) => {
      const entries = names
        .map((name, index) => [name, values[index]] as const)
        .filter(([, value]) => value !== undefined);
      const all = [...entries, ...extra.filter(([name]) => !declared.has(name) && !required.includes(name))];
      return Object.fromEntries(all.slice(0, numberIn(schema, 'maxProperties')));
    });
  }

  /** Undeclared keys are generated only for a schema that is a dictionary. */
  #extraEntries(schema: Json, depth: number, declaredCount: number): Arbitrary<[string, unknown][]> {
    const { additionalProperties, propertyNames } = schema;
    const kinds = Object.entries(objectOf(schema.patternProperties)).map(
      ([pattern, value]): [Json, unknown] => [{ pattern }, value],
    );
    if (
      isJsonObject(additionalProperties) ||
      (additionalProperties !== false && declaredCount + kinds.length === 0)
    ) {
      kinds.push([objectOf(propertyNames), additionalProperties]);
    }
    const minLength = Math.max(0, (numberIn(schema, 'minProperties') ?? 0) - declaredCount);
    if (kinds.length === 0 || (depth >= LEAN_DEPTH && minLength === 0)) return constant([]);
    const entries = kinds.map(([key, value]) =>
      tuple(this.of({ type: 'string', ...key }, depth + 1).map(String), this.of(value, depth + 1)),
    );
    return array(either(entries), { minLength, maxLength: minLength + NESTED_LENGTH });
  }
}

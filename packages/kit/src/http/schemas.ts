import { isJsonObject, listOf, mapValues, objectOf, type Json, type OpenApiDocument } from './document.ts';

export type Schema = Json | boolean;

const ONE_SCHEMA = [
  'items',
  'additionalProperties',
  'unevaluatedProperties',
  'unevaluatedItems',
  'propertyNames',
  'contains',
  'not',
  'if',
  'then',
  'else',
];
const SCHEMA_LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const SCHEMA_MAPS = ['properties', 'patternProperties', 'dependentSchemas'];
/** These would give a schema another base address, or another dialect, than the set that it is put in. */
const DROPPED = ['$id', 'id', '$schema', '$anchor', '$defs', 'definitions', '$ref', 'nullable'];

/** Patterns are written for many engines. Unicode mode is right where it parses, but refuses needless escapes. */
export function compilePattern(source: string): RegExp {
  try {
    return new RegExp(source, 'u');
  } catch {
    return new RegExp(source);
  }
}

/** A document's schemas as JSON Schema 2020-12, as they apply to requests or to responses. */
export class SchemaSet {
  /** By the name that a converted `$ref` has. */
  readonly definitions = new Map<string, Schema>();
  readonly #names = new Map<unknown, string>();
  readonly #converting = new Set<unknown>();
  readonly #document: OpenApiDocument;
  /** Marks the properties that do not travel in this direction. */
  readonly #absent: 'readOnly' | 'writeOnly';

  constructor(document: OpenApiDocument, direction: 'request' | 'response') {
    this.#document = document;
    this.#absent = direction === 'request' ? 'readOnly' : 'writeOnly';
  }

  #define(source: unknown): string {
    let name = this.#names.get(source);
    if (name === undefined) {
      name = `schema-${this.#names.size}`;
      this.#names.set(source, name);
      this.definitions.set(name, this.#rewrite(source));
    }
    return name;
  }

  convert(source: unknown): Schema {
    // A document whose references were replaced by their targets has cycles of objects instead.
    if (this.#converting.has(source)) return { $ref: this.#define(source) };
    this.#converting.add(source);
    const schema = this.#rewrite(source);
    this.#converting.delete(source);
    return schema;
  }

  #rewrite(source: unknown): Schema {
    if (!isJsonObject(source)) return source !== false;
    const $ref =
      typeof source.$ref === 'string' ? this.#define(this.#document.lookUp(source.$ref)) : undefined;
    const schema: Json = Object.fromEntries(Object.entries(source).filter(([key]) => !DROPPED.includes(key)));
    if (Array.isArray(schema.items)) {
      // Tuples as draft 7 wrote them, which several generators still emit.
      Object.assign(schema, { prefixItems: schema.items, items: schema.additionalItems ?? true });
    }
    for (const [key, value] of Object.entries(schema)) {
      if (ONE_SCHEMA.includes(key)) schema[key] = this.convert(value);
      if (SCHEMA_LISTS.includes(key)) schema[key] = listOf(value).map((each) => this.convert(each));
      if (SCHEMA_MAPS.includes(key)) schema[key] = mapValues(objectOf(value), (each) => this.convert(each));
    }
    for (const [exclusive, inclusive] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum'],
    ] as const) {
      if (schema[exclusive] === true && inclusive in schema) schema[exclusive] = schema[inclusive];
      else if (typeof schema[exclusive] === 'boolean') delete schema[exclusive];
    }
    this.#dropAbsent(source, schema);
    if (isJsonObject(source.discriminator)) this.#pinDiscriminator(source, schema);
    // In 3.0, whatever stands beside a $ref is ignored.
    const whole = $ref === undefined ? schema : { ...(this.#document.isLegacy ? {} : schema), $ref };
    return source.nullable === true ? { anyOf: [whole, { type: 'null' }] } : whole;
  }

  #dropAbsent(source: Json, schema: Json): void {
    const absent = Object.entries(objectOf(source.properties))
      .filter(
        ([, property]) =>
          objectOf(property)[this.#absent] === true || this.#document.follow(property)[this.#absent] === true,
      )
      .map(([name]) => name);
    if ('required' in schema)
      schema.required = listOf(schema.required).filter((name) => !absent.includes(name as string));
    if (this.#absent === 'readOnly') for (const name of absent) objectOf(schema.properties)[name] = false;
  }

  /** Each alternative gets the value that selects it, which its own schema often leaves as any string. */
  #pinDiscriminator(source: Json, schema: Json): void {
    const { propertyName, mapping } = objectOf(source.discriminator);
    const keyword = 'oneOf' in source ? 'oneOf' : 'anyOf';
    if (typeof propertyName !== 'string' || !(keyword in source)) return;
    const converted = listOf(schema[keyword]);
    delete schema[keyword];
    schema.anyOf = listOf(source[keyword]).map((alternative, index) => {
      const { $ref } = objectOf(alternative);
      const own = this.#document.follow(
        objectOf(this.#document.follow(alternative).properties)[propertyName],
      );
      if (typeof $ref !== 'string' || 'enum' in own || 'const' in own) return converted[index];
      const name = $ref.split('/').at(-1);
      const mapped = Object.entries(objectOf(mapping)).filter(
        ([, target]) => target === $ref || target === name,
      );
      const values = mapped.length > 0 ? mapped.map(([value]) => value) : [name];
      // Only a hint for generation, so a response is not failed for a name that was inferred here.
      const hint = this.#absent === 'readOnly' ? { enum: values } : true;
      return {
        allOf: [converted[index], { properties: { [propertyName]: hint }, required: [propertyName] }],
      };
    });
  }
}

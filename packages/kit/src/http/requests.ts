import { constant, oneof, record, tuple, type Arbitrary } from 'fast-check';
import { objectOf, type Json, type OpenApiDocument } from './document.ts';
import { encodeBody, encodeHeader, encodePairs, encodeSegment } from './encoding.ts';
import type { Endpoint, Method } from './endpoints.ts';
import { damage, flaws, type Flaw } from './flaws.ts';
import { flatten } from './merge.ts';
import { SchemaSet } from './schemas.ts';
import { either, optional, Values, withExamples } from './values.ts';

export interface ApiRequest {
  readonly method: Method;
  readonly url: string;
  /** The generated ones, in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | undefined;
  /** `nearly valid` where one thing was changed on purpose. That does not always make it invalid. */
  readonly kind: 'valid' | 'nearly valid';
}

export interface RequestOptions {
  /** The address in `curl` commands and in a `Request`. The default is `http://localhost` and the first server's path. */
  readonly baseUrl?: string;
  /** Arbitraries for the parameters with these names, in place of their schemas: the ids of things that exist, say. */
  readonly parameters?: Readonly<Record<string, Arbitrary<unknown>>>;
  /** The same for the properties with these names, at any depth of a body. */
  readonly properties?: Readonly<Record<string, Arbitrary<unknown>>>;
  /** Set it to false to send only valid requests. */
  readonly nearlyValid?: boolean;
}

interface Body {
  readonly mediaType: string;
  readonly files: readonly string[];
  readonly value: unknown;
}

function assemble(
  endpoint: Endpoint,
  base: string,
  drawn: unknown[],
  body: Body | undefined,
  flaw: Flaw | undefined,
): ApiRequest {
  const whole = body === undefined ? drawn : [...drawn, body.value];
  const values = flaw?.kind === 'value' ? damage(whole, flaw.place, flaw.change) : whole;
  let { path } = endpoint;
  const query: string[] = [];
  const cookies: string[] = [];
  const headers: Record<string, string> = {};
  for (const [index, parameter] of endpoint.parameters.entries()) {
    const value = values[index];
    if (parameter.place === 'path')
      path = path.replaceAll(`{${parameter.name}}`, () => encodeSegment(value ?? null, parameter));
    else if (value === undefined) continue;
    else if (parameter.place === 'header')
      headers[parameter.name.toLowerCase()] = encodeHeader(value, parameter);
    else (parameter.place === 'query' ? query : cookies).push(...encodePairs(value, parameter));
  }
  if (cookies.length > 0) headers.cookie = cookies.join('; ');
  const content = values[drawn.length];
  const encoded =
    body === undefined || content === undefined ? undefined : encodeBody(content, body.mediaType, body.files);
  if (encoded !== undefined)
    headers['content-type'] = flaw?.kind === 'other media type' ? 'text/html' : encoded.type;
  return {
    method: endpoint.method,
    url: `${base}${path}${query.length > 0 ? '?' : ''}${query.join('&')}`,
    headers,
    body: flaw?.kind === 'cut body' ? encoded?.text.slice(0, -1) : encoded?.text,
    kind: flaw === undefined ? 'valid' : 'nearly valid',
  };
}

/** Makes the arbitraries of a document's requests. */
export class Requests {
  readonly #document: OpenApiDocument;
  readonly #options: RequestOptions;
  readonly #schemas: SchemaSet;
  readonly #values: Values;

  constructor(document: OpenApiDocument, options: RequestOptions) {
    this.#document = document;
    this.#options = options;
    this.#schemas = new SchemaSet(document, 'request');
    this.#values = new Values(this.#schemas.definitions, new Map(Object.entries(options.properties ?? {})));
  }

  #valuesOf(media: Json): Arbitrary<unknown> {
    const examples = Object.values(objectOf(media.examples)).map(
      (example) => this.#document.follow(example).value,
    );
    return withExamples(this.#values.of(this.#schemas.convert(media.schema)), [media.example, ...examples]);
  }

  #uploadsOf(media: Json): string[] {
    const flat = (schema: unknown): Json => flatten(schema, this.#schemas.definitions);
    const isBinary = (schema: Json): boolean => schema.format === 'binary' || 'contentMediaType' in schema;
    const fields = Object.entries(objectOf(flat(this.#schemas.convert(media.schema)).properties));
    return fields
      .filter(([, field]) => isBinary(flat(field)) || isBinary(flat(flat(field).items)))
      .map(([name]) => name);
  }

  #bodies({ content, required }: Json): Arbitrary<Body | undefined> {
    const choices = Object.entries(objectOf(content)).map(([mediaType, media]) => {
      const files = this.#uploadsOf(objectOf(media));
      return this.#valuesOf(objectOf(media)).map((value): Body => ({ mediaType, files, value }));
    });
    if (choices.length === 0) return constant(undefined);
    // Documents often forget `required`, so a body is there far more often than not.
    return oneof(
      { weight: Number(required !== true), arbitrary: constant(undefined) },
      { weight: 9, arbitrary: either(choices) },
    );
  }

  baseOf(endpoint: Endpoint): string {
    return this.#options.baseUrl?.replace(/\/$/, '') ?? `http://localhost${endpoint.basePath}`;
  }

  of(endpoint: Endpoint): Arbitrary<ApiRequest> {
    const overrides = new Map(Object.entries(this.#options.parameters ?? {}));
    const parameters = endpoint.parameters.map(({ name, isRequired, media }) => {
      const values = overrides.get(name) ?? this.#valuesOf(media);
      return isRequired ? values : optional(values);
    });
    const flawed = flaws('content' in endpoint.requestBody);
    return record({
      drawn: tuple(...parameters),
      body: this.#bodies(endpoint.requestBody),
      flaw: this.#options.nearlyValid === false ? constant(undefined) : optional(flawed),
    }).map(({ drawn, body, flaw }) => assemble(endpoint, this.baseOf(endpoint), drawn, body, flaw));
  }
}

import { Ajv2020, type ErrorObject, type ValidateFunction } from 'ajv/dist/2020.js';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { objectOf, type OpenApiDocument } from './document.ts';
import { isJsonType } from './encoding.ts';
import type { Endpoint } from './endpoints.ts';
import type { ApiResponse } from './handlers.ts';
import { compilePattern, SchemaSet } from './schemas.ts';

/** Formats that mean the same to everyone. Others are not checked, so that no response fails on a reading of ours. */
const CHECKED_FORMATS = ['date-time', 'date', 'uuid', 'ipv4', 'ipv6', 'int32'] as const;

/** What is wrong with a response. `kind` holds nothing that varies with the request. */
export interface Complaint {
  readonly kind: string;
  readonly details?: readonly string[];
}

/** The entry for a key such as `text/plain` or `404`, or else for the ever wider ones that cover it. */
function firstOf(entries: unknown, keys: readonly string[]): unknown {
  const normal = (key: string): string => key.replace(/;.*/, '').trim().toLowerCase();
  const byKey = new Map(Object.entries(objectOf(entries)).map(([key, value]) => [normal(key), value ?? {}]));
  return keys.map((key) => byKey.get(normal(key))).find((entry) => entry !== undefined);
}

function describeMismatch(errors: readonly ErrorObject[]): Complaint {
  // Of the errors of all alternatives, the deepest is from the one that came nearest.
  const depth = ({ instancePath }: ErrorObject): number => instancePath.split('/').length;
  const error = errors.reduce((deepest, each) => (depth(each) > depth(deepest) ? each : deepest));
  const named = [...error.schemaPath.matchAll(/\/properties\/([^/]+)/g)].map(([, name]) =>
    decodeURIComponent(name as string),
  );
  const extra =
    error.params.additionalProperty === undefined
      ? ''
      : `: ${JSON.stringify(error.params.additionalProperty)}`;
  const subject =
    error.keyword === 'required'
      ? `${error.params.missingProperty} is missing`
      : `${named.at(-1) ?? 'a value'} ${error.message}`;
  return {
    kind: `a body that breaks its schema, where ${subject}`,
    details: [`At ${JSON.stringify(error.instancePath || '/')}: ${error.message}${extra}`],
  };
}

/** Checks responses against what a document says of them. */
export class Responses {
  readonly #document: OpenApiDocument;
  readonly #schemas: SchemaSet;
  readonly #isStrict: boolean;
  readonly #validators = new Map<unknown, ValidateFunction>();
  readonly #added = new Set<string>();
  readonly #ajv = new Ajv2020({
    strict: false,
    logger: false,
    meta: false,
    validateSchema: false,
    ownProperties: true,
    multipleOfPrecision: 6,
    formats: Object.fromEntries(CHECKED_FORMATS.map((name) => [name, fullFormats[name]])),
    code: { regExp: Object.assign((source: string) => compilePattern(source), { code: 'compilePattern' }) },
  });

  constructor(document: OpenApiDocument, isStrict: boolean) {
    this.#document = document;
    this.#schemas = new SchemaSet(document, 'response');
    this.#isStrict = isStrict;
  }

  #validatorOf(schema: unknown): ValidateFunction {
    const known = this.#validators.get(schema);
    if (known !== undefined) return known;
    const converted = this.#schemas.convert(schema);
    for (const [name, definition] of this.#schemas.definitions) {
      if (!this.#added.has(name)) this.#ajv.addSchema(definition, name);
      this.#added.add(name);
    }
    const validator = this.#ajv.compile(converted);
    this.#validators.set(schema, validator);
    return validator;
  }

  /** Finds broken references now, so that they are not taken for a failure of the code under test. */
  prepare({ responses }: Endpoint): void {
    for (const [status, response] of Object.entries(responses)) {
      const content = status.startsWith('x-') ? {} : objectOf(this.#document.follow(response).content);
      for (const media of Object.values(content)) this.#schemas.convert(objectOf(media).schema);
    }
  }

  complaint(endpoint: Endpoint, { status, headers, body }: ApiResponse): Complaint | undefined {
    const entry = firstOf(endpoint.responses, [String(status), `${String(status)[0]}XX`, 'default']);
    if (entry === undefined) {
      const isExcused = !this.#isStrict && (status >= 300 || Object.keys(endpoint.responses).length === 0);
      return isExcused ? undefined : { kind: 'a status that is not documented' };
    }
    const documented = this.#document.follow(entry);
    const absent = Object.entries(objectOf(documented.headers)).find(
      ([name, header]) =>
        this.#document.follow(header).required === true && !Object.hasOwn(headers, name.toLowerCase()),
    );
    if (absent !== undefined) return { kind: `no ${absent[0]} header` };
    const types = Object.keys(objectOf(documented.content));
    if (types.length === 0 || endpoint.method === 'HEAD' || status === 204 || status === 304)
      return undefined;
    const type = headers['content-type'] ?? '';
    const media = firstOf(documented.content, [type, type.replace(/\/.*/, '/*'), '*/*']);
    if (media === undefined) {
      return {
        kind: 'a media type that is not documented',
        details: [`It is ${JSON.stringify(type)}, not ${types.join(' or ')}.`],
      };
    }
    if (!isJsonType(type)) return undefined;
    let parsed: unknown;
    try {
      parsed = JSON.parse(body);
    } catch {
      return { kind: 'a body that is not JSON' };
    }
    const validator = this.#validatorOf(objectOf(media).schema);
    return validator(parsed) ? undefined : describeMismatch(validator.errors ?? []);
  }
}

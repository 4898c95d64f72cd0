export type Json = Record<string, unknown>;

export function isJsonObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function objectOf(value: unknown): Json {
  return isJsonObject(value) ? value : {};
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function mapValues<From, To>(
  object: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

/** An OpenAPI document whose version has been checked. */
export class OpenApiDocument {
  readonly root: Json;
  /** 3.0 has a dialect of its own. In 3.1, a schema is JSON Schema 2020-12. */
  readonly isLegacy: boolean;

  constructor(root: unknown) {
    if (!isJsonObject(root) || 'then' in root) {
      throw new TypeError('Pass the OpenAPI document as an object. Read and parse its JSON or YAML first.');
    }
    const version = String(root.openapi);
    if (!/^3\.[01](\.|$)/.test(version)) {
      const found = 'swagger' in root ? 'is Swagger 2: convert it first' : `has "openapi": ${version}`;
      throw new TypeError(`The document must be OpenAPI 3.0 or 3.1, but it ${found}.`);
    }
    this.root = root;
    this.isLegacy = version.startsWith('3.0');
  }

  /** What a `$ref` points to. */
  lookUp(reference: string): unknown {
    if (!reference.startsWith('#/')) {
      throw new TypeError(
        `Only a $ref that starts with #/ is followed, not ${reference}. Bundle the document first.`,
      );
    }
    let target: unknown = this.root;
    for (const token of reference.slice(2).split('/')) {
      const key = decodeURIComponent(token).replaceAll('~1', '/').replaceAll('~0', '~');
      if (typeof target !== 'object' || target === null || !Object.hasOwn(target, key)) {
        throw new TypeError(`The $ref ${reference} points to nothing in the document.`);
      }
      target = (target as Json)[key];
    }
    return target;
  }

  /** The object itself, or the one at the end of its chain of `$ref`s. */
  follow(value: unknown): Json {
    const seen = new Set<string>();
    let target = objectOf(value);
    while (typeof target.$ref === 'string') {
      if (seen.has(target.$ref)) throw new TypeError(`The $ref ${target.$ref} leads back to itself.`);
      seen.add(target.$ref);
      target = objectOf(this.lookUp(target.$ref));
    }
    return target;
  }

  /** The path of the first server, which comes before the path of each operation. */
  basePath(servers: unknown = this.root.servers): string {
    const server = objectOf(listOf(servers)[0]);
    const variable = (_match: string, name: string): string =>
      String(objectOf(objectOf(server.variables)[name]).default);
    const url = typeof server.url === 'string' ? server.url.replaceAll(/\{(.*?)\}/g, variable) : '/';
    return new URL(url, 'http://localhost').pathname.replace(/\/$/, '');
  }
}

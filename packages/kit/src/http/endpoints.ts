import { listOf, objectOf, type Json, type OpenApiDocument } from './document.ts';

/** TRACE is left out: neither `Request` nor `inject` can make one. */
const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const;
/** OpenAPI says that parameters with these names are ignored. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];

export type Method = (typeof METHODS)[number];

export interface Parameter {
  readonly name: string;
  readonly place: 'path' | 'query' | 'header' | 'cookie';
  readonly isRequired: boolean;
  /** `json` for a parameter that has `content` and no `style`. */
  readonly style: string;
  readonly explode: boolean;
  /** Holds its `schema` and examples. */
  readonly media: Json;
}

/** One operation of a document, with its references followed. */
export interface Endpoint {
  readonly method: Method;
  readonly path: string;
  readonly basePath: string;
  readonly operationId: string | undefined;
  readonly parameters: readonly Parameter[];
  readonly requestBody: Json;
  readonly responses: Json;
}

function parameterOf(source: Json): Parameter {
  const place = source.in;
  if (
    typeof source.name !== 'string' ||
    (place !== 'path' && place !== 'query' && place !== 'header' && place !== 'cookie')
  ) {
    throw new TypeError(
      `A parameter needs a name, and an "in" of path, query, header or cookie: ${JSON.stringify(source.name)} has not.`,
    );
  }
  const content = Object.values(objectOf(source.content))[0];
  const usual = place === 'query' || place === 'cookie' ? 'form' : 'simple';
  const style = typeof source.style === 'string' ? source.style : usual;
  return {
    name: source.name,
    place,
    isRequired: place === 'path' || source.required === true,
    style: content === undefined ? style : 'json',
    explode: typeof source.explode === 'boolean' ? source.explode : style === 'form',
    media: content === undefined ? source : objectOf(content),
  };
}

export function endpointsOf(document: OpenApiDocument): Endpoint[] {
  const paths = Object.entries(objectOf(document.root.paths)).filter(([path]) => path.startsWith('/'));
  return paths.flatMap(([path, source]) => {
    const item = document.follow(source);
    return METHODS.filter((method) => method.toLowerCase() in item).map((method): Endpoint => {
      const operation = objectOf(item[method.toLowerCase()]);
      // A name in the path that nothing declares still has to be filled in.
      const implied = [...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => ({
        name,
        in: 'path',
        schema: { type: 'string' },
      }));
      const listed = [...implied, ...listOf(item.parameters), ...listOf(operation.parameters)]
        .map((each) => parameterOf(document.follow(each)))
        .filter(({ name, place }) => place !== 'header' || !RESERVED_HEADERS.includes(name.toLowerCase()));
      return {
        method,
        path,
        basePath: document.basePath(operation.servers ?? item.servers),
        operationId: typeof operation.operationId === 'string' ? operation.operationId : undefined,
        parameters: [...new Map(listed.map((each) => [`${each.place} ${each.name}`, each])).values()],
        requestBody: method === 'GET' || method === 'HEAD' ? {} : document.follow(operation.requestBody),
        responses: objectOf(operation.responses),
      };
    });
  });
}

/** Whether a router would take a request for `template` to another path, as with `/users/{id}` and `/users/me`. */
export function isShadowed(template: string, path: string, templates: readonly string[]): boolean {
  const segments = path.split('/');
  const own = template.split('/');
  return templates.some((other) => {
    const parts = other.split('/');
    const fits =
      parts.length === segments.length &&
      parts.every((part, index) => part.includes('{') || part === segments[index]);
    return fits && parts.some((part, index) => !part.includes('{') && own[index]?.includes('{'));
  });
}

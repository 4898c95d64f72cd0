import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { operations } from '../../src/http.ts';
import { eventsOf, falsify, holds } from '../falsify.ts';

const Pet = {
  type: 'object',
  required: ['name', 'password'],
  additionalProperties: false,
  properties: {
    name: { type: 'string', pattern: '^\\w[\\_\\-\\w]*$' },
    constructor: { type: 'string' },
    born: { type: 'string', format: 'date', nullable: true },
    password: { type: 'string', writeOnly: true },
    friends: { type: 'array', items: { $ref: '#/components/schemas/Pet' } },
  },
};
const found = {
  headers: { ETag: { required: true } },
  content: { 'application/json': { schema: { $ref: '#/components/schemas/Pet' } } },
};
const document = {
  openapi: '3.0.3',
  components: { schemas: { Pet }, responses: { found } },
  paths: {
    '/pets/{id}': {
      parameters: [{ name: 'id', in: 'path', schema: { type: 'string' } }],
      get: {
        responses: {
          200: { $ref: '#/components/responses/found' },
          '4XX': { content: { 'text/*': {} } },
          503: {},
        },
      },
    },
    '/pets/mine': { get: { responses: { 204: {} } } },
  },
};

const propertyOf = (fetch, options = {}) => operations(document, { fetch, ...options })[0].property;
const json = (body, status = 200) => Response.json(body, { status, headers: { etag: '1' } });

test.each([
  () => json({ name: 'Rex', born: null, friends: [{ name: 'Tom', born: '2020-02-29' }] }),
  () => new Response('no', { status: 418 }),
  () => new Response(null, { status: 302 }),
])('accepts what is documented: %#', (fetch) => holds(propertyOf(fetch), 5));

test.each([
  [() => json({}, 503), 'is a server error'],
  [() => json({}, 201), 'has a status that is not documented'],
  [() => json({}, 404), 'has a media type that is not documented'],
  [() => Response.json({ name: 'Rex' }), 'has no ETag header'],
  [() => new Response('{', json({})), 'has a body that is not JSON'],
  [() => json({ name: 'Rex', friends: [{}] }), 'has a body that breaks its schema, where name is missing'],
  [
    () => json({ name: 'Rex', born: '2021-02-29' }),
    'has a body that breaks its schema, where born must match format "date"',
  ],
  [
    () => json({ name: 'Rex', secret: 1 }),
    'has a body that breaks its schema, where a value must NOT have additional properties',
  ],
])('refuses what is not: %#', async (fetch, expected) => {
  expect((await falsify(propertyOf(fetch))).headline).toBe(`ApiError: The response ${expected}`);
});

test('strict wants every status documented, and check can ask for more', async () => {
  const redirect = () => new Response(null, { status: 302 });
  expect((await falsify(propertyOf(redirect, { strict: true }))).headline).toContain(
    'status that is not documented',
  );
  expect((await falsify(propertyOf(redirect, { check: ({ status }) => status < 300 }))).headline).toContain(
    'fails the check',
  );
});

test('a request that another path would get is not held to this one', async () => {
  const parameters = { id: fc.constant('mine') };
  await holds(
    propertyOf(() => new Response(null, { status: 204 }), { parameters, nearlyValid: false }),
    5,
  );
});

test('finds an input that makes the handler throw, and keeps secrets out of the report', async () => {
  const fetch = (request) => {
    expect(request.headers.get('x-key')).toBe('hunter2');
    return new Response(decodeURIComponent(request.url), { status: 404 });
  };
  const property = propertyOf(fetch, {
    headers: { 'X-Key': () => 'hunter2' },
    baseUrl: 'http://pets.test/api/',
  });
  let failure;
  expect(await eventsOf(async () => (failure = await falsify(property)))).toContain(
    'status of a valid request: 404',
  );
  expect(failure.headline).toBe('ApiError: The handler threw URIError: URI malformed');
  expect(failure.printed).toBe(`[curl 'http://pets.test/api/pets/%ED%A0%80' -H 'x-key: '"$X_KEY"]`);
});

const fetch = () => new Response();
const referring = ($ref) => ({
  openapi: '3.1.0',
  paths: { '/': { get: { responses: { 200: { content: { '*/*': { schema: { $ref } } } } } } } },
});

test.each([
  ['openapi: 3.1.0', { fetch }, 'Read and parse its JSON or YAML first'],
  [{ swagger: '2.0' }, { fetch }, 'it is Swagger 2: convert it first'],
  [{ openapi: '3.10.0' }, { fetch }, 'must be OpenAPI 3.0 or 3.1'],
  [{ openapi: '3.1.0' }, { fetch }, 'has no operations'],
  [referring('other.yaml#/Pet'), { fetch }, 'not other.yaml#/Pet. Bundle the document first'],
  [referring('#/nowhere'), { fetch }, 'The $ref #/nowhere points to nothing'],
  [document, {}, 'Pass either fetch'],
  [document, { fetch, parameters: { ID: fc.nat() } }, 'parameters names ID, which no operation takes'],
  [document, { fetch, baseUrl: '/api' }, 'baseUrl must be a whole address'],
])('bad input is refused: %#', (given, options, message) => {
  expect(() => operations(given, options)).toThrow(message);
});

import { execFileSync } from 'node:child_process';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { operations } from '../../src/http.ts';
import { asCurl } from '../../src/http/curl.ts';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const schemas = {
  Named: { type: 'object', required: ['name'], properties: { name: { type: 'string', minLength: 1 } } },
  Tree: {
    type: 'object',
    required: ['children'],
    properties: { children: { type: 'array', items: ref('Tree') }, next: ref('Tree') },
  },
  Sum: {
    anyOf: [
      { type: 'object', required: ['left', 'right'], properties: { left: ref('Sum'), right: ref('Sum') } },
      { type: 'integer' },
    ],
  },
  Cat: { type: 'object', required: ['lives'], properties: { kind: { type: 'string' }, lives: { const: 9 } } },
};

function requestsOf(operation, { path = '/things', openapi = '3.1.0', count = 200, ...options } = {}) {
  const document = {
    openapi,
    components: { schemas },
    servers: [{ url: 'https://example.com/{v}/', variables: { v: { default: 'v1' } } }],
    paths: { [path]: { post: operation } },
  };
  const [{ property }] = operations(document, {
    fetch: () => new Response(),
    nearlyValid: false,
    ...options,
  });
  return fc.sample(property, { seed: 1, numRuns: count }).map(([request]) => request);
}

const withBody = (schema, type = 'application/json') => ({
  requestBody: { required: true, content: { [type]: { schema } } },
});
const bodiesOf = (schema, options?) =>
  requestsOf(withBody(schema), options).map(({ body }) => JSON.parse(body));

test.each([
  { type: 'integer', exclusiveMinimum: 0, maximum: 1000, multipleOf: 7 },
  { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 1 },
  { type: 'number', minimum: 0, maximum: 100, multipleOf: 0.01 },
  { type: ['integer', 'null'], format: 'int32' },
  { type: 'string', pattern: '^[a-z]+(-[a-z]+)*$', minLength: 12, maxLength: 14 },
  ...[
    'date-time',
    'date',
    'time',
    'duration',
    'uuid',
    'email',
    'hostname',
    'ipv4',
    'ipv6',
    'uri',
    'byte',
  ].map((format) => ({ type: 'string', format })),
  { type: 'array', items: { enum: [1, 2, 3, 4] }, uniqueItems: true, minItems: 1, maxItems: 3 },
  { type: 'array', prefixItems: [{ type: 'boolean' }, { type: 'string' }], items: false },
  {
    type: 'object',
    additionalProperties: { type: 'integer' },
    propertyNames: { maxLength: 3 },
    minProperties: 1,
  },
  { type: 'object', patternProperties: { '^x-': { type: 'boolean' } }, additionalProperties: false },
  {
    allOf: [
      ref('Named'),
      { required: ['age'], properties: { age: { type: 'integer' }, name: { maxLength: 2 } } },
    ],
  },
  { ...ref('Named'), oneOf: [{ required: ['a'] }, { required: ['b'] }] },
  ref('Tree'),
  ref('Sum'),
])('valid bodies fit %j', (schema) => {
  const ajv = new Ajv2020({
    strict: false,
    formats: fullFormats,
    multipleOfPrecision: 6,
    meta: false,
    validateSchema: false,
  });
  const validate = ajv.compile({ ...schema, components: { schemas } });
  const bodies = bodiesOf(schema, { count: 100 });
  expect(bodies.filter((body) => !validate(body))).toEqual([]);
  expect(new Set(bodies.map((body) => JSON.stringify(body))).size).toBeGreaterThan(12);
});

test('3.0 has nullable and boolean exclusive bounds, and readOnly properties are not sent', () => {
  const size = {
    type: 'integer',
    nullable: true,
    minimum: 1,
    exclusiveMinimum: true,
    maximum: 2,
    exclusiveMaximum: false,
  };
  const schema = {
    type: 'object',
    required: ['id', 'size'],
    properties: { id: { type: 'integer', readOnly: true }, size },
  };
  const texts = bodiesOf(schema, { openapi: '3.0.3' }).map((body) => JSON.stringify(body));
  expect(new Set(texts)).toEqual(new Set(['{"size":2}', '{"size":null}']));
});

test('a discriminator gets the value that selects its alternative', () => {
  const schema = {
    oneOf: [ref('Cat'), ref('Named')],
    discriminator: { propertyName: 'kind', mapping: { cat: ref('Cat').$ref } },
  };
  expect(new Set(bodiesOf(schema).map((body) => `${body.kind} ${body.lives}`))).toEqual(
    new Set(['cat 9', 'Named undefined']),
  );
});

test('an arbitrary can stand in for a property', () => {
  const bodies = bodiesOf(
    { type: 'array', items: ref('Named'), minItems: 1, maxItems: 1 },
    { properties: { name: fc.constant('Rex') }, count: 1 },
  );
  expect(bodies).toEqual([[{ name: 'Rex' }]]);
});

test('a document whose references were replaced by cycles works too', () => {
  const node = { type: 'object', properties: {} };
  node.properties.next = node;
  expect(bodiesOf(node).some((body) => body.next?.next)).toBe(true);
});

test('nearly valid requests go just outside the schema, one flaw at a time', () => {
  const schema = {
    type: 'object',
    required: ['size'],
    properties: { size: { type: 'integer', minimum: 1, maximum: 100 } },
  };
  const bodies = requestsOf(withBody(schema), { nearlyValid: true, count: 2000 }).map(({ body }) => body);
  expect(bodies).toEqual(
    expect.arrayContaining([
      undefined,
      '{}',
      'null',
      '{"size":0}',
      '{"size":101}',
      '{"size":0.5}',
      '{"size":"\\u0000"}',
      '{"size":1',
    ]),
  );
});

const LIST = { const: ['a b', 'c,d'] };
const FIELDS = { const: { x: 1, y: '&' } };

test.each([
  [{ in: 'query', schema: LIST }, '/things/0?p=a%20b&p=c%2Cd'],
  [{ in: 'query', schema: LIST, explode: false }, '/things/0?p=a%20b,c%2Cd'],
  [{ in: 'query', schema: LIST, style: 'pipeDelimited' }, '/things/0?p=a%20b%7Cc%2Cd'],
  [{ in: 'query', schema: FIELDS }, '/things/0?x=1&y=%26'],
  [{ in: 'query', schema: FIELDS, style: 'deepObject' }, '/things/0?p%5Bx%5D=1&p%5By%5D=%26'],
  [
    { in: 'query', content: { 'application/json': { schema: { const: ['a'] } } } },
    '/things/0?p=%5B%22a%22%5D',
  ],
  [{ in: 'query', schema: { const: '\ud800\0é' } }, '/things/0?p=%ED%A0%80%00%C3%A9'],
  [{ in: 'path', name: 'id', schema: { const: '../a$&' } }, '/things/..%2Fa%24%26'],
  [{ in: 'path', name: 'id', schema: { const: '..' } }, '/things/..0'],
  [{ in: 'path', name: 'id', schema: FIELDS, style: 'label', explode: true }, '/things/.x=1.y=%26'],
  [{ in: 'path', name: 'id', schema: LIST, style: 'matrix' }, '/things/;id=a%20b,c%2Cd'],
  [{ in: 'header', schema: { const: ' a\r\nb' } }, '/things/0 p: %20a%0D%0Ab'],
  [{ in: 'cookie', schema: { const: 'a;b' } }, '/things/0 cookie: p=a%3Bb'],
])('parameters are encoded: %j', (parameter, expected) => {
  const parameters = [
    { in: 'path', name: 'id', schema: { const: 0 } },
    { name: 'p', required: true, ...parameter },
  ];
  const [{ url, headers }] = requestsOf({ parameters }, { path: '/things/{id}', count: 1 });
  expect([url, ...Object.entries(headers).map((pair) => pair.join(': '))].join(' ')).toBe(
    `http://localhost/v1${expected}`,
  );
});

test.each(['multipart/form-data', 'application/x-www-form-urlencoded'])(
  'a %s body parses as one',
  async (type) => {
    const schema = {
      required: ['tags', 'file'],
      properties: { tags: LIST, file: { const: 'x\r\ny', format: 'binary' } },
    };
    const [{ url, ...init }] = requestsOf(withBody(schema, type), { count: 1 });
    const form = await new Request(url, init).formData();
    expect(form.getAll('tags')).toEqual(LIST.const);
    expect(await (type.startsWith('multipart') ? form.get('file').text() : form.get('file'))).toBe('x\r\ny');
  },
);

test('a shell gives curl exactly the request', () => {
  const nasty = fc.constantFrom("'", '"', '\\', '$(false)', '`', '%s', '-', '@', '!', ' ', '\\n', '0');
  const text = (...more) =>
    fc.array(fc.oneof(nasty, ...more.map((each) => fc.constant(each)))).map((parts) => parts.join(''));
  // Stands in for curl: prints its arguments, and then its input.
  const curl = String.raw`curl() { printf '%s\n' "$@"; cat; }; API_KEY='se cret'; `;
  const property = fc.property(text(), text('\0', '\n', 'é', '\u001b'), (value, body) => {
    const command = asCurl(
      { method: 'PUT', url: `http://localhost/${value}`, headers: { note: `a${value}`, empty: '' }, body },
      ['api-key'],
    );
    expect(command).toMatch(/^[ -~]+$/);
    const head = [
      '-X',
      'PUT',
      `http://localhost/${value}`,
      '-H',
      `note: a${value}`,
      '-H',
      'empty;',
      '-H',
      'api-key: se cret',
    ].join('\n');
    expect([`${head}\n--data-raw\n${body}\n`, `${head}\n--data-binary\n@-\n${body}`]).toContain(
      execFileSync('sh', ['-c', curl + command], { input: '', encoding: 'utf8' }),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

import type { Shape } from './shape.ts';

function plain(type: string, arbitrary: string): Shape {
  return { kind: 'basic', type, arbitrary, isPlain: true };
}

export const STRING = plain('string', 'fc.string()');
export const NUMBER = plain('number', 'fc.oneof(fc.integer(), fc.double())');
export const WHOLE_NUMBER = plain('number', 'fc.nat()');
export const BOOLEAN = plain('boolean', 'fc.boolean()');
export const BIGINT = plain('bigint', 'fc.bigInt()');
export const ANYTHING = plain('unknown', 'fc.anything()');
export const ANY_OBJECT = plain('object', 'fc.object()');
export const SYMBOL: Shape = {
  kind: 'basic',
  type: 'symbol',
  arbitrary: 'fc.string().map((name) => Symbol(name))',
  isPlain: false,
};
export const UNDEFINED: Shape = { kind: 'literal', type: 'nothing', code: 'undefined' };
export const NULL: Shape = { kind: 'literal', type: 'nothing', code: 'null' };

const TYPED_ARRAYS = [
  'Int8',
  'Uint8',
  'Uint8Clamped',
  'Int16',
  'Uint16',
  'Int32',
  'Uint32',
  'Float32',
  'Float64',
  'BigInt64',
  'BigUint64',
];

const ARBITRARIES = {
  Date: 'fc.date({ noInvalidDate: true })',
  Error: 'fc.string().map((message) => new Error(message))',
  URL: 'fc.webUrl().map((address) => new URL(address))',
  Buffer: 'fc.uint8Array().map((bytes) => Buffer.from(bytes))',
  ArrayBuffer: 'fc.uint8Array().map((bytes) => Uint8Array.from(bytes).buffer)',
  ...Object.fromEntries(
    TYPED_ARRAYS.map((name) => [`${name}Array`, `fc.${name[0]?.toLowerCase()}${name.slice(1)}Array()`]),
  ),
};

/** The types of the standard library that take no type argument which matters, by name. */
export const LIBRARY_TYPES = new Map(
  Object.entries(ARBITRARIES).map(([type, arbitrary]): [string, Shape] => [
    type,
    { kind: 'basic', type, arbitrary, isPlain: false },
  ]),
);

/** The types of the standard library that hold others, by name. */
export const CONTAINERS = new Map<string, 'array' | 'set' | 'map' | 'promise'>([
  ['Array', 'array'],
  ['ReadonlyArray', 'array'],
  ['ArrayLike', 'array'],
  ['Iterable', 'array'],
  ['Set', 'set'],
  ['ReadonlySet', 'set'],
  ['Map', 'map'],
  ['ReadonlyMap', 'map'],
  ['Promise', 'promise'],
  ['PromiseLike', 'promise'],
]);

// All that Longcheck knows of fast-check's private classes. The contract test holds it against every
// supported version; an arbitrary that does not look as expected still works through its draws.

import type { StatefulKind } from '@longcheck/judge/printed-values';
import type { FastCheckModule } from '../driver/subject.ts';

export interface Value {
  /** Reading this a second time clones a value that has state. */
  readonly value: unknown;
  readonly value_: unknown;
  readonly context: unknown;
  readonly hasToBeCloned: boolean;
}

export type Bias = number | undefined;

export interface Arbitrary {
  generate(random: unknown, bias: Bias): Value;
}

/** fast-check 3 holds the index of a double in two 32-bit words. */
export interface ArrayInt {
  readonly sign: 1 | -1;
  readonly data: readonly number[];
}

interface Wrapper {
  readonly arb: Arbitrary;
}

interface Fields {
  IntegerArbitrary: { readonly min: number; readonly max: number };
  BigIntArbitrary: { readonly min: bigint; readonly max: bigint };
  ArrayInt64Arbitrary: { readonly min: ArrayInt; readonly max: ArrayInt };
  ConstantArbitrary: { readonly values: readonly unknown[] };
  TupleArbitrary: { readonly arbs: readonly Arbitrary[] };
  MapArbitrary: Wrapper & {
    readonly mapper: (value: unknown) => unknown;
    readonly unmapper: ((value: unknown) => unknown) | undefined;
  };
  FilterArbitrary: Wrapper & { readonly refinement: (value: unknown) => boolean };
  ChainArbitrary: Wrapper & { readonly chainer: (value: unknown) => Arbitrary };
  ArrayArbitrary: Wrapper & {
    readonly minLength: number;
    readonly maxGeneratedLength: number;
    readonly maxLength: number;
    readonly customSlices: readonly unknown[];
    readonly depthContext: { depth: number };
    readonly setBuilder: (() => { tryAdd(item: Value): boolean }) | undefined;
    safeGenerateNItems(length: number, random: unknown, bias: Bias): Value[];
    safeGenerateNItemsNoDuplicates(set: unknown, length: number, random: unknown, bias: Bias): Value[];
    wrapper(items: Value[], shrunkOnce: false, lengthContext: undefined, startIndex: 0): Value;
  };
  CommandsArbitrary: {
    readonly oneCommandArb: Arbitrary;
    readonly lengthArb: Arbitrary & {
      readonly max?: number;
      readonly generatorArbitrary?: { readonly max: number };
      readonly shrinkerArbitrary?: { readonly max: number };
    };
    readonly disableReplayLog: boolean;
    buildValueFor(items: Value[], shrunkOnce: false): Value;
  };
  FrequencyArbitrary: {
    readonly warbs: readonly { readonly arbitrary: Arbitrary; readonly weight: number }[];
    readonly constraints: { readonly maxDepth: number };
    mustGenerateFirst(): boolean;
    safeGenerateForIndex(random: unknown, index: number, bias: Bias): Value;
  };
  LazyArbitrary: { readonly underlying: Arbitrary };
  AlwaysShrinkableArbitrary: Wrapper;
  NoBiasArbitrary: Wrapper;
  NoShrinkArbitrary: Wrapper;
  LimitedShrinkArbitrary: Wrapper;
  AdapterArbitrary: { readonly sourceArb: Arbitrary };
  WithShrinkFromOtherArbitrary: { readonly generatorArbitrary: Arbitrary };
  CloneArbitrary: Wrapper;
  StreamArbitrary: Wrapper;
  IteratorArbitrary: Wrapper;
  MixedCaseArbitrary: { readonly stringArb: Arbitrary };
  GeneratorArbitrary: { readonly arbitraryCache: (builder: unknown, args: unknown[]) => Arbitrary };
  SchedulerArbitrary: { readonly act: unknown };
}

export type ClassName = keyof Fields;
export type Known<Name extends ClassName> = Arbitrary & Fields[Name];
export type Recognized =
  | { [Name in ClassName]: { readonly name: Name; readonly arbitrary: Known<Name> } }[ClassName]
  | { readonly name: 'unknown'; readonly arbitrary: Arbitrary };

const REQUIRED_FIELDS: { readonly [Name in ClassName]: readonly (keyof Fields[Name])[] } = {
  IntegerArbitrary: ['min', 'max'],
  BigIntArbitrary: ['min', 'max'],
  ArrayInt64Arbitrary: ['min', 'max'],
  ConstantArbitrary: ['values'],
  TupleArbitrary: ['arbs'],
  MapArbitrary: ['arb', 'mapper'],
  FilterArbitrary: ['arb', 'refinement'],
  ChainArbitrary: ['arb', 'chainer'],
  ArrayArbitrary: [
    'arb',
    'minLength',
    'maxGeneratedLength',
    'maxLength',
    'customSlices',
    'depthContext',
    'safeGenerateNItems',
    'safeGenerateNItemsNoDuplicates',
    'wrapper',
  ],
  CommandsArbitrary: ['oneCommandArb', 'lengthArb', 'buildValueFor'],
  FrequencyArbitrary: ['warbs', 'constraints', 'mustGenerateFirst', 'safeGenerateForIndex'],
  LazyArbitrary: ['underlying'],
  AlwaysShrinkableArbitrary: ['arb'],
  NoBiasArbitrary: ['arb'],
  NoShrinkArbitrary: ['arb'],
  LimitedShrinkArbitrary: ['arb'],
  AdapterArbitrary: ['sourceArb'],
  WithShrinkFromOtherArbitrary: ['generatorArbitrary'],
  CloneArbitrary: ['arb'],
  StreamArbitrary: ['arb'],
  IteratorArbitrary: ['arb'],
  MixedCaseArbitrary: ['stringArb'],
  GeneratorArbitrary: ['arbitraryCache'],
  SchedulerArbitrary: ['act'],
};

/** One of each class that a user's own might be named after, to tell theirs from fast-check's. */
const SPECIMENS: { readonly [Name in ClassName]?: (fastCheck: FastCheckModule) => unknown } = {
  IntegerArbitrary: (fc) => fc.integer(),
  BigIntArbitrary: (fc) => fc.bigInt(),
  ConstantArbitrary: (fc) => fc.constant(0),
  TupleArbitrary: (fc) => fc.tuple(),
  FilterArbitrary: (fc) => fc.integer().filter(Boolean),
  ChainArbitrary: (fc) => fc.integer().chain((value) => fc.constant(value)),
  MapArbitrary: (fc) => fc.integer().map(String),
};

const STATEFUL_CLASSES = new Map<string | undefined, StatefulKind>([
  ['CommandsIterable', 'commands'],
  ['SchedulerImplem', 'scheduler'],
  ['ContextImplem', 'context'],
]);

const classNames = new WeakMap<object, ClassName | 'unknown'>();

export function recognize(arbitrary: Arbitrary, fastCheck: FastCheckModule): Recognized {
  const prototype = Object.getPrototypeOf(arbitrary) as object | null;
  if (prototype === null || Object.hasOwn(arbitrary, 'generate')) {
    return { name: 'unknown', arbitrary };
  }
  let name = classNames.get(prototype);
  if (name === undefined) {
    name = classify(arbitrary, fastCheck);
    classNames.set(prototype, name);
  }
  return { name, arbitrary } as Recognized;
}

function classify(arbitrary: Arbitrary, fastCheck: FastCheckModule): ClassName | 'unknown' {
  const candidate = arbitrary.constructor.name;
  if (!Object.hasOwn(REQUIRED_FIELDS, candidate)) {
    return 'unknown';
  }
  const name = candidate as ClassName;
  if (!REQUIRED_FIELDS[name].every((field) => field in arbitrary)) {
    return 'unknown';
  }
  // Another copy of the same version has the same source text; a user's namesake has not.
  const specimen = SPECIMENS[name]?.(fastCheck) as Arbitrary | undefined;
  return specimen === undefined || generateSource(specimen) === generateSource(arbitrary) ? name : 'unknown';
}

/** Without the module prefixes by which the CommonJS and ES builds differ. */
function generateSource(arbitrary: Arbitrary): string {
  const source = String(Reflect.get(arbitrary, 'generate'));
  return source.replace(/\(0, \w+_1\.(\w+)\)/g, '$1').replace(/\w+_1\./g, '');
}

/** A copy of an arbitrary with some fields swapped, so that its own code calls ours. The original is untouched. */
export function mirror<A extends Arbitrary>(arbitrary: A, fields: Partial<A>): A {
  return Object.assign(Object.create(Object.getPrototypeOf(arbitrary) as object) as A, arbitrary, fields);
}

/** What the mapper was given, for a value that `map` has just made. */
export function inputOfMap({ context }: Value): unknown {
  return (context as { readonly originalValue?: unknown } | undefined)?.originalValue;
}

/** Which of fast-check's own values this is, among those that change as a run uses them. */
export function statefulKindOf(value: object, fastCheck: FastCheckModule): StatefulKind | undefined {
  if (!(fastCheck.cloneMethod in value)) {
    return undefined;
  }
  if (typeof value === 'function') {
    const isGenerated = fastCheck
      .stringify(value)
      .includes('// With hash and stringify coming from fast-check');
    return isGenerated ? 'function' : Object.hasOwn(value, 'values') ? 'gen' : undefined;
  }
  const className = (Object.getPrototypeOf(value) as object | null)?.constructor?.name;
  const isStream = 'next' in value && Object.hasOwn(value, fastCheck.asyncToStringMethod);
  return isStream ? 'stream' : STATEFUL_CLASSES.get(className);
}

/** An entity of `fc.entityGraph` prints its fields, with `<name#index>` for each entity that it links to. */
export function isLinkedEntity(value: object, fastCheck: FastCheckModule): boolean {
  return Object.hasOwn(value, fastCheck.toStringMethod) && /^\{.*#\d+>/.test(fastCheck.stringify(value));
}

/** All the commands of a sequence, whether or not they have run. */
export function commandsOf(sequence: object): unknown[] {
  return Array.from(sequence as Iterable<{ readonly cmd: unknown }>, ({ cmd }) => cmd);
}

export function fromArrayInt(value: ArrayInt): bigint {
  return BigInt(value.sign) * value.data.reduce((sum, word) => (sum << 32n) + BigInt(word), 0n);
}

export function toArrayInt(value: bigint): ArrayInt {
  const data: number[] = [];
  for (let rest = value < 0n ? -value : value; rest > 0n || data.length < 2; rest >>= 32n) {
    data.unshift(Number(rest & 0xffff_ffffn));
  }
  return { sign: value < 0n ? -1 : 1, data };
}

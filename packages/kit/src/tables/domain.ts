import { array, constant, constantFrom, oneof, type Arbitrary } from 'fast-check';
import { requireWhole } from '../failure.ts';
import { probe } from '../random.ts';
import { isMissing, keyOf } from './cells.ts';
import type { Checks, Definition } from './column.ts';
import { dates, floats, integers, strings, type Scalar } from './scalars.ts';

/** How many values are tried before a predicate counts as one that nothing passes. */
const PROBES = 2000;
/** Chances are turned into whole weights out of this many. */
const SCALE = 10_000;

const COMMON_CHECKS = ['nulls', 'unique', 'in', 'notIn', 'check'];
const OWN_CHECKS: Record<Definition['type'], readonly string[]> = {
  integer: ['min', 'max'],
  float: ['min', 'max', 'above', 'below', 'nan', 'infinity'],
  string: ['minLength', 'maxLength', 'pattern', 'prefix', 'suffix'],
  boolean: [],
  date: ['min', 'max'],
  category: [],
  list: ['minLength', 'maxLength'],
};

/** A column with all of its checks combined. */
export interface ColumnDomain {
  readonly definition: Definition;
  readonly isNullable: boolean;
  /** Nulls included. */
  readonly cells: Arbitrary<unknown>;
  /** Completes "Column x has …" for a cell that does not belong. */
  fault(cell: unknown): string | undefined;
  /** Up to `count` different values, the same each time. */
  distinct(count: number): unknown[];
}

/** Whether `passes` holds for some value. Most do at once, so few are drawn at first. */
export function sometimes<Value>(arbitrary: Arbitrary<Value>, passes: (value: Value) => boolean): boolean {
  return probe(arbitrary, 4).some(passes) || probe(arbitrary, PROBES).some(passes);
}

export function withChance(
  chance: number,
  unusual: Arbitrary<unknown>,
  usual: Arbitrary<unknown>,
): Arbitrary<unknown> {
  if (chance === 0) return usual;
  const weight = Math.ceil(chance * SCALE);
  // The usual value comes first, so that shrinking leaves only the unusual ones that matter.
  return oneof(
    { withCrossShrink: true },
    { weight: SCALE - weight, arbitrary: usual },
    { weight, arbitrary: unusual },
  );
}

export function requireChance(option: string, chance: unknown): number {
  if (typeof chance === 'number' && chance >= 0 && chance <= 1) return chance;
  throw new RangeError(`${option} must be a chance from 0 to 1`);
}

function oneOf(values: readonly unknown[], fault: string): Scalar {
  return {
    fault: (value) => (values.includes(value) ? undefined : fault),
    values: () => constantFrom(...values),
    enumerate: () => values,
  };
}

function lists({ checks, item }: Extract<Definition, { type: 'list' }>): Scalar {
  const { minLength = 0, maxLength } = checks;
  const items = domainOf(item);
  requireWhole('its minLength', minLength, 0);
  if (maxLength !== undefined) requireWhole('its maxLength', maxLength, minLength);
  if (item.checks.unique === true) throw new RangeError('the items of a list cannot be unique; use check');
  return {
    values: () => array(items.cells, { minLength, maxLength }),
    fault(value) {
      if (!Array.isArray(value)) return 'a value of the wrong type';
      if (value.length < minLength) return 'a list that is too short';
      if (value.length > (maxLength ?? Infinity)) return 'a list that is too long';
      const fault = Array.from(value, (cell) => items.fault(cell)).find((each) => each !== undefined);
      return fault && `a list with ${fault}`;
    },
  };
}

function scalarOf(definition: Definition): Scalar {
  switch (definition.type) {
    case 'integer':
      return integers(definition.checks);
    case 'float':
      return floats(definition.checks);
    case 'string':
      return strings(definition.checks);
    case 'date':
      return dates(definition.checks);
    case 'boolean':
      return oneOf([false, true], 'a value of the wrong type');
    case 'category':
      return oneOf(definition.values, 'a value that is none of its categories');
    case 'list':
      return lists(definition);
  }
}

/** Throws a RangeError that says why, where the checks contradict each other. */
export function domainOf(definition: Definition): ColumnDomain {
  if (!Object.hasOwn(OWN_CHECKS, definition?.type))
    throw new RangeError('it was not made by column.integer() or the like');
  const checks = definition.checks as Checks<unknown>;
  const known = [...OWN_CHECKS[definition.type], ...COMMON_CHECKS];
  const stranger = Object.keys(checks).find((name) => !known.includes(name));
  if (stranger !== undefined) throw new RangeError(`${stranger} is not one of ${known.join(', ')}`);
  const nulls = requireChance('nulls', checks.nulls ?? 0);
  const scalar = scalarOf(definition);
  const included = checks.in && new Set(checks.in.map(keyOf));
  const excluded = checks.notIn && new Set(checks.notIn.map(keyOf));

  const fault = (cell: unknown): string | undefined => {
    if (isMissing(cell)) return nulls > 0 ? undefined : 'a missing value';
    const own = scalar.fault(cell);
    if (own !== undefined) return own;
    if (included?.has(keyOf(cell)) === false) return 'a value that is not in its set';
    if (excluded?.has(keyOf(cell)) === true) return 'a value that is excluded';
    return (checks.check?.(cell) ?? true) ? undefined : 'a value that fails its check';
  };
  const isValid = (value: unknown): boolean => !isMissing(value) && fault(value) === undefined;

  const isSmall = definition.type === 'boolean' || definition.type === 'category';
  const listed = (checks.in ?? (isSmall ? [...(scalar.enumerate?.() ?? [])] : undefined))?.filter(isValid);
  if (listed?.length === 0) throw new RangeError('none of its values passes its other checks');
  const built = listed === undefined ? scalar.values() : constantFrom(...listed);
  if (!sometimes(built, isValid))
    throw new RangeError(`none of ${PROBES} generated values passes its checks`);
  const values = built.filter(isValid);

  return {
    definition,
    isNullable: nulls > 0,
    cells: withChance(nulls, constant(null), values),
    fault,
    distinct(count) {
      const found = new Map<string, unknown>();
      const take = (candidates: Iterable<unknown>): void => {
        let misses = 0;
        for (const value of candidates) {
          if (found.size === count || misses === PROBES) return;
          misses = isValid(value) ? 0 : misses + 1;
          if (misses === 0) found.set(keyOf(value), value);
        }
      };
      take(listed ?? scalar.enumerate?.() ?? probe(built, 2 * count));
      // Sampling goes on for as long as it finds something new.
      for (let seed = 1, size = -1; found.size < count && found.size > size; seed++) {
        size = found.size;
        take(probe(built, PROBES, seed));
      }
      return [...found.values()];
    },
  };
}

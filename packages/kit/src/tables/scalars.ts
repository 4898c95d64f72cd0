import { constantFrom, oneof, type Arbitrary } from 'fast-check';
import { requireWhole } from '../failure.ts';
import { doublesBetween, integersBetween, nextDouble } from '../numbers.ts';
import { breaks, stringsKeeping } from '../text/strings.ts';
import { isDate, showCell } from './cells.ts';
import type { FloatChecks, RangeChecks, StringChecks } from './column.ts';

/** The values of one type of column, within the checks that are special to that type. */
export interface Scalar<Value = unknown> {
  /** Completes "Column x has …" for a value that does not belong. */
  fault(value: unknown): string | undefined;
  /** Throws a RangeError where the checks leave no value. It is not called for a column with `in`. */
  values(): Arbitrary<Value>;
  /** Each value once, for a type that can be counted through. */
  enumerate?(): Iterable<Value>;
}

/** Where a bound is not given, values are generated within these. Validation does not use them. */
const INTEGERS = [-(2 ** 31), 2 ** 31 - 1] as const;
const DATES = [Date.UTC(1900, 0, 1), Date.UTC(2100, 0, 1)] as const;
const LAST_DATE = 8.64e15;

const WRONG_TYPE = 'a value of the wrong type';

function rangeFault(value: number, min = -Infinity, max = Infinity): string | undefined {
  if (value < min) return 'a value below its range';
  return value > max ? 'a value above its range' : undefined;
}

function specialFault(value: number): string {
  return Number.isNaN(value) ? 'a value that is not a number' : 'an infinite value';
}

/** Whole numbers, which step over the excluded ones and so never need filtering. */
function countable(
  checks: { min?: number; max?: number; notIn?: readonly number[] },
  [usualMin, usualMax]: readonly [number, number],
  limit: number,
): Required<Omit<Scalar<number>, 'fault'>> {
  const span = usualMax - usualMin;
  const min =
    Math.max(
      -limit,
      Math.ceil(checks.min ?? ((checks.max ?? 0) > usualMin ? usualMin : Number(checks.max) - span)),
    ) + 0;
  const max = Math.min(limit, Math.floor(checks.max ?? (min < usualMax ? usualMax : min + span))) + 0;
  const excluded = new Set(checks.notIn);
  function* from(first: number): Iterable<number> {
    for (let value = first; value <= max; value++) if (!excluded.has(value)) yield value;
    for (let value = first - 1; value >= min; value--) if (!excluded.has(value)) yield value;
  }
  const nearest = (value: number): number | undefined => {
    const [allowed] = from(value);
    return allowed;
  };
  return {
    enumerate: () => from(Math.min(Math.max(0, min), max)),
    values() {
      if (!(min <= max)) throw new RangeError('there is no value from its min to its max');
      if (nearest(min) === undefined)
        throw new RangeError('notIn excludes every value from its min to its max');
      return integersBetween(min, max).map((value) =>
        excluded.has(value) ? (nearest(value) as number) : value,
      );
    },
  };
}

export function integers(checks: RangeChecks<number>): Scalar {
  return {
    ...countable(checks, INTEGERS, Number.MAX_SAFE_INTEGER),
    fault(value) {
      if (typeof value !== 'number') return WRONG_TYPE;
      if (!Number.isFinite(value)) return specialFault(value);
      return Number.isInteger(value)
        ? rangeFault(value, checks.min, checks.max)
        : 'a value that is not whole';
    },
  };
}

export function dates(checks: RangeChecks<Date>): Scalar {
  const stranger = [checks.min, checks.max].find(
    (bound) => bound !== undefined && !(isDate(bound) && bound.getTime() <= LAST_DATE),
  );
  if (stranger !== undefined) throw new RangeError(`its bound ${showCell(stranger)} is not a valid Date`);
  const bounds = { min: checks.min?.getTime(), max: checks.max?.getTime(), notIn: checks.notIn?.map(Number) };
  const times = countable(bounds, DATES, LAST_DATE);
  return {
    values: () => times.values().map((time) => new Date(time)),
    *enumerate() {
      for (const time of times.enumerate()) yield new Date(time);
    },
    fault(value) {
      if (!isDate(value)) return WRONG_TYPE;
      return Number.isNaN(value.getTime())
        ? 'an invalid date'
        : rangeFault(value.getTime(), bounds.min, bounds.max);
    },
  };
}

export function floats(checks: FloatChecks): Scalar {
  const { above, below } = checks;
  const min = Math.max(checks.min ?? -Infinity, above === undefined ? -Infinity : nextDouble(above, 1));
  const max = Math.min(checks.max ?? Infinity, below === undefined ? Infinity : nextDouble(below, -1));
  const infinities =
    checks.infinity === false ? [] : [max, min].filter((bound) => Math.abs(bound) === Infinity);
  const special = (checks.nan ?? (min === -Infinity && max === Infinity)) ? [NaN, ...infinities] : infinities;
  if (!(min <= max)) throw new RangeError('there is no value between its bounds');
  if (checks.infinity === true && infinities.length === 0)
    throw new RangeError('its bounds rule out infinity');
  return {
    fault(value) {
      if (typeof value !== 'number') return WRONG_TYPE;
      if (Number.isFinite(value)) return rangeFault(value, min, max);
      return special.includes(value) ? undefined : specialFault(value);
    },
    values() {
      const [low, high] = [Math.max(min, -Number.MAX_VALUE), Math.min(max, Number.MAX_VALUE)];
      if (low > high) return constantFrom(...special);
      const finite = doublesBetween(low, high);
      if (special.length === 0) return finite;
      return oneof(
        { withCrossShrink: true },
        { weight: 6, arbitrary: finite },
        { weight: 1, arbitrary: constantFrom(...special) },
      );
    },
  };
}

export function strings(checks: StringChecks): Scalar {
  if (checks.pattern !== undefined && typeof checks.pattern.source !== 'string')
    throw new RangeError('its pattern is not a RegExp');
  if (checks.minLength !== undefined) requireWhole('its minLength', checks.minLength, 0);
  if (checks.maxLength !== undefined) requireWhole('its maxLength', checks.maxLength, 0);
  return {
    fault(value) {
      if (typeof value !== 'string') return WRONG_TYPE;
      const rule = breaks(value, checks);
      return rule && `a value that ${rule}`;
    },
    values() {
      const built = stringsKeeping(checks);
      if (built !== undefined) return built;
      const rules = (['minLength', 'maxLength', 'pattern', 'prefix', 'suffix'] as const).filter(
        (rule) => checks[rule] !== undefined,
      );
      throw new RangeError(`no string satisfies its ${rules.join(' and ')}`);
    },
  };
}

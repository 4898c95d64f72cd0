import type { StringRules } from '../text/strings.ts';

/** What every kind of column takes. The checks apply to the values that are not null. */
export interface Checks<Value> {
  /** The chance of a null, from 0 to 1. The default is 0, which also makes a null invalid. */
  readonly nulls?: number;
  /** No value occurs twice. Nulls may. */
  readonly unique?: boolean;
  readonly in?: readonly Value[];
  readonly notIn?: readonly Value[];
  /** Any other condition. This is the one check that works by filtering, so it should pass often. */
  readonly check?: (value: Value) => boolean;
}

export interface RangeChecks<Value> extends Checks<Value> {
  readonly min?: Value;
  readonly max?: Value;
}

export interface FloatChecks extends RangeChecks<number> {
  /** An exclusive lower bound. */
  readonly above?: number;
  /** An exclusive upper bound. */
  readonly below?: number;
  /** Whether `NaN` is a value. By default it is, unless the column has a bound. */
  readonly nan?: boolean;
  /** Whether infinities are values. By default they are, on a side that has no bound. */
  readonly infinity?: boolean;
}

export interface StringChecks extends Checks<string>, StringRules {}

export interface ListChecks<Item> extends Checks<Item[]> {
  readonly minLength?: number;
  readonly maxLength?: number;
}

export type Definition =
  | { readonly type: 'integer'; readonly checks: RangeChecks<number> }
  | { readonly type: 'float'; readonly checks: FloatChecks }
  | { readonly type: 'string'; readonly checks: StringChecks }
  | { readonly type: 'boolean'; readonly checks: Checks<boolean> }
  | { readonly type: 'date'; readonly checks: RangeChecks<Date> }
  | {
      readonly type: 'category';
      readonly checks: Checks<never>;
      readonly values: readonly (string | number)[];
    }
  | { readonly type: 'list'; readonly checks: ListChecks<never>; readonly item: Column<unknown> };

declare const cellType: unique symbol;

export type Column<Cell> = Definition & { readonly [cellType]?: { cell: Cell } };

/** The chance of a null is inferred as a literal, so that a column without one has no null in its type. */
type With<Options, Nulls> = Omit<Options, 'nulls'> & { readonly nulls?: Nulls };
type Of<Value, Nulls> = Column<[Nulls] extends [0] ? Value : Value | null>;

/** The kinds of column. Their checks are combined, and any contradiction refused, when a table is made. */
export const column = {
  integer<Nulls extends number = 0>(
    checks: With<RangeChecks<number>, Nulls> = {},
  ): Of<number, NoInfer<Nulls>> {
    return { type: 'integer', checks };
  },
  float<Nulls extends number = 0>(checks: With<FloatChecks, Nulls> = {}): Of<number, NoInfer<Nulls>> {
    return { type: 'float', checks };
  },
  string<Nulls extends number = 0>(checks: With<StringChecks, Nulls> = {}): Of<string, NoInfer<Nulls>> {
    return { type: 'string', checks };
  },
  boolean<Nulls extends number = 0>(checks: With<Checks<boolean>, Nulls> = {}): Of<boolean, NoInfer<Nulls>> {
    return { type: 'boolean', checks };
  },
  date<Nulls extends number = 0>(checks: With<RangeChecks<Date>, Nulls> = {}): Of<Date, NoInfer<Nulls>> {
    return { type: 'date', checks };
  },
  category<const Value extends string | number, Nulls extends number = 0>(
    values: readonly Value[],
    checks: With<Checks<NoInfer<Value>>, Nulls> = {},
  ): Of<NoInfer<Value>, NoInfer<Nulls>> {
    return { type: 'category', values, checks: checks as Checks<never> };
  },
  list<Item, Nulls extends number = 0>(
    item: Column<Item>,
    checks: With<ListChecks<NoInfer<Item>>, Nulls> = {},
  ): Of<NoInfer<Item>[], NoInfer<Nulls>> {
    return { type: 'list', item, checks: checks as ListChecks<never> };
  },
};

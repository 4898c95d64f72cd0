import {
  base64String,
  constant,
  constantFrom,
  date,
  domain,
  emailAddress,
  nat,
  oneof,
  string,
  uuid,
  webUrl,
  type Arbitrary,
} from 'fast-check';
import { doublesBetween, integersBetween, nextDouble } from '../numbers.ts';
import { breaks, stringsKeeping } from '../text/strings.ts';
import type { Json } from './document.ts';
import { compilePattern } from './schemas.ts';

/** Valid wherever any string is, and where servers break: databases refuse NUL, and encoders lone surrogates. */
export const AWKWARD_STRINGS = ['', ' ', '\0', '\ud800', '%', "'", '\n', '__proto__', 'constructor', '😀'];
/** A string is also made as long as its schema allows, if that is no longer than this. */
const MAX_FULL_LENGTH = 10_000;

const instants = (): Arbitrary<string> =>
  date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }).map((each) =>
    each.toISOString(),
  );

const FORMATS = new Map<unknown, () => Arbitrary<string>>([
  ['date-time', instants],
  ['date', () => instants().map((text) => text.slice(0, 10))],
  ['time', () => instants().map((text) => text.slice(11))],
  ['duration', () => nat().map((seconds) => `PT${seconds}S`)],
  ['uuid', () => uuid()],
  // A handler may well call the address that it is given, so none of these leads to a real host.
  ['email', emails],
  ['hostname', () => domain({ size: 'xsmall' }).map((name) => `${name}.invalid`)],
  ['ipv4', () => nat(255).map((last) => `192.0.2.${last}`)],
  ['ipv6', () => nat(0xffff).map((last) => `2001:db8::${last.toString(16)}`)],
  ['uri', addresses],
  ['url', addresses],
  ['uri-reference', addresses],
  ['byte', () => base64String()],
]);

/** Mostly plain ones, since most servers take far less than the standard allows. */
function emails(): Arbitrary<string> {
  const plain = nat().map((number) => `user${number}`);
  const exotic = emailAddress().map((address) => address.replace(/@[^@]*$/, ''));
  return oneof({ weight: 3, arbitrary: plain }, exotic).map((name) => `${name}@mail.invalid`);
}

function addresses(): Arbitrary<string> {
  return webUrl({ withQueryParameters: true }).map((url) => url.replace(/^https?:\/\/[^/?]*/, '$&.invalid'));
}

export function numberIn(schema: Json, keyword: string): number | undefined {
  const value = schema[keyword];
  return typeof value === 'number' ? value : undefined;
}

export function strings(schema: Json): Arbitrary<string> {
  const formatted = FORMATS.get(schema.format)?.();
  if (formatted !== undefined) return formatted;
  const pattern = typeof schema.pattern === 'string' ? compilePattern(schema.pattern) : undefined;
  const rules = {
    minLength: numberIn(schema, 'minLength'),
    maxLength: numberIn(schema, 'maxLength'),
    pattern,
  };
  let built: Arbitrary<string> | undefined;
  try {
    built = stringsKeeping(rules);
  } catch {
    // Too large to unroll. A request that misses the pattern is still a nearly valid one.
    built = stringsKeeping({ ...rules, pattern: undefined });
  }
  const full = 'a'.repeat(Math.min(rules.maxLength ?? 0, MAX_FULL_LENGTH));
  const awkward = [...AWKWARD_STRINGS, full].filter((text) => breaks(text, rules) === undefined);
  if (built === undefined || awkward.length === 0) return built ?? string();
  return oneof(
    { withCrossShrink: true },
    { weight: 8, arbitrary: built },
    { weight: 1, arbitrary: constantFrom(...awkward) },
  );
}

export function numbers(schema: Json, isWhole: boolean): Arbitrary<number> {
  const widest = isWhole || 'multipleOf' in schema ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
  const [least, most] = schema.format === 'int32' ? [-(2 ** 31), 2 ** 31 - 1] : [-widest, widest];
  const above = nextDouble(numberIn(schema, 'exclusiveMinimum') ?? -Infinity, 1);
  const below = nextDouble(numberIn(schema, 'exclusiveMaximum') ?? Infinity, -1);
  const min = Math.max(least, above, numberIn(schema, 'minimum') ?? least);
  const max = Math.min(most, below, numberIn(schema, 'maximum') ?? most);
  const step = numberIn(schema, 'multipleOf') ?? (isWhole ? 1 : 0);
  if (step <= 0) return min <= max ? doublesBetween(min, max) : constant(min);
  const safe = (count: number): number =>
    Math.min(Math.max(count, -Number.MAX_SAFE_INTEGER), Number.MAX_SAFE_INTEGER) + 0;
  // A bound next to zero vanishes when it is divided, so the result is checked by multiplying.
  const first = safe(Math.ceil(min / step) + Number(Math.ceil(min / step) * step < min));
  const last = safe(Math.floor(max / step) - Number(Math.floor(max / step) * step > max));
  if (first > last) return constant(min);
  // Rounding keeps 3 × 0.1 from coming out as 0.30000000000000004.
  return integersBetween(first, last).map((count) =>
    Number.isInteger(step) ? count * step : Number((count * step).toPrecision(15)),
  );
}

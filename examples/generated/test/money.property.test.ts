// Written by `longcheck write`, to keep and edit. Narrow each arbitrary to what the code should accept.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatMoney, parseMoney } from '../src/money.ts';
import type { Currency, Money } from '../src/money.ts';

type ErrorClass = abstract new (...args: never[]) => unknown;

/** Stands for the result of a call that threw one of the errors that it may. */
const refused = Symbol('refused');

function attempt<Result>(call: () => Result, errors: ErrorClass[]): Result | typeof refused {
  try {
    return call();
  } catch (error) {
    if (errors.some((expected) => error instanceof expected)) return refused;
    throw error;
  }
}

/** Without this, some generated objects would have no prototype. */
const plain = { noNullPrototype: true };

const currencyArbitrary: fc.Arbitrary<Currency> = fc.constantFrom('EUR', 'JPY', 'KWD');

const moneyArbitrary: fc.Arbitrary<Money> = fc.record(
  {
    currency: currencyArbitrary,
    minor: fc.bigInt(),
  },
  plain,
);

// The errors that each function may throw. Any other is a failure.
const formatMoneyErrors: ErrorClass[] = [];
const parseMoneyErrors: ErrorClass[] = [SyntaxError];

test('formatMoney throws only expected errors', () =>
  fc.assert(
    fc.property(moneyArbitrary, (money) => {
      attempt(() => formatMoney(money), formatMoneyErrors);
    }),
  ));

test('parseMoney throws only expected errors', () =>
  fc.assert(
    fc.property(fc.string(), (text) => {
      attempt(() => parseMoney(text), parseMoneyErrors);
    }),
  ));

test('parseMoney undoes formatMoney', () =>
  fc.assert(
    fc.property(moneyArbitrary, (money) => {
      const encoded = attempt(() => formatMoney(money), formatMoneyErrors);
      if (encoded !== refused) expect(parseMoney(encoded)).toEqual(money);
    }),
  ));

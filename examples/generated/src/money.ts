export type Currency = 'EUR' | 'JPY' | 'KWD';

export interface Money {
  currency: Currency;
  /** In the smallest unit: cents, yen or fils. */
  minor: bigint;
}

const DECIMALS = { EUR: 2, JPY: 0, KWD: 3 };

export function formatMoney({ currency, minor }: Money): string {
  const decimals = DECIMALS[currency];
  const digits = (minor < 0n ? -minor : minor).toString().padStart(decimals + 1, '0');
  const number = decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
  return `${minor < 0n ? '-' : ''}${number} ${currency}`;
}

/** @throws {SyntaxError} Where the text is not an amount such as `12.50 EUR`. */
export function parseMoney(text: string): Money {
  const match = /^(-?\d+)(?:\.(\d+))? (EUR|JPY|KWD)$/.exec(text);
  const [, whole = '', fraction = ''] = match ?? [];
  const currency = match?.[3] as Currency;
  if (match === null || fraction.length !== DECIMALS[currency])
    throw new SyntaxError(`Not an amount: ${text}`);
  const sign = BigInt(whole) < 0n ? -1n : 1n;
  return { currency, minor: BigInt(whole) * 10n ** BigInt(fraction.length) + sign * BigInt(fraction) };
}

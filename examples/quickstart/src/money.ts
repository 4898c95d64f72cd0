/** Money is a whole number of cents, so that sums are exact. */
export function cents(amount: number): number {
  if (!Number.isSafeInteger(amount) || amount < 0) {
    throw new RangeError(`Not an amount of money: ${amount}`);
  }
  return amount;
}

export function percentOf(amount: number, percent: number): number {
  return cents(Math.round((amount * percent) / 100));
}

/** Splits an amount into instalments that differ by at most a cent, largest first. */
export function split(amount: number, parts: number): number[] {
  if (parts < 1) {
    throw new RangeError('An amount is split into at least one part');
  }
  const share = Math.floor(cents(amount) / parts);
  const remainder = amount % parts;
  return Array.from({ length: parts }, (_, index) => (index < remainder ? share + 1 : share));
}

export function formatPrice(amount: number): string {
  const whole = Math.floor(cents(amount) / 100);
  return `$${whole}.${String(amount % 100).padStart(2, '0')}`;
}

export function parsePrice(text: string): number | undefined {
  const match = /^\$(\d{1,12})\.(\d\d)$/.exec(text);
  if (match === null) {
    return undefined;
  }
  return Number(match[1]) * 100 + Number(match[2]);
}

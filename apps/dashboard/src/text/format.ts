const LOCALE = 'en';
const exact = new Intl.NumberFormat(LOCALE);
const compact = new Intl.NumberFormat(LOCALE, { notation: 'compact', maximumSignificantDigits: 3 });

export const NO_VALUE = '–';

export function formatCount(count: number): string {
  return count < 10_000 ? exact.format(Math.round(count)) : compact.format(count);
}

export function plural(count: number, singular: string, many = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : many}`;
}

export function share(part: number, whole: number): number | undefined {
  return whole > 0 ? part / whole : undefined;
}

/** Never rounds to 0% or 100% what is not: one missed line in thousands is still missed. */
export function formatPercent(fraction: number | undefined): string {
  if (fraction === undefined) {
    return NO_VALUE;
  }
  if (fraction > 0 && fraction < 0.001) {
    return '<0.1%';
  }
  const percent = fraction < 1 ? Math.min(fraction * 100, 99.9) : fraction * 100;
  return `${Number(percent.toFixed(1))}%`;
}

const UNITS = [
  { name: 'd', seconds: 86_400 },
  { name: 'h', seconds: 3600 },
  { name: 'm', seconds: 60 },
  { name: 's', seconds: 1 },
];

/** The two largest units, such as `1h 5m`. */
export function formatDuration(seconds: number): string {
  if (seconds < 10) {
    return `${Number(seconds.toFixed(1))}s`;
  }
  let left = Math.round(seconds);
  return UNITS.filter((unit) => unit.seconds <= left)
    .slice(0, 2)
    .flatMap((unit) => {
      const count = Math.floor(left / unit.seconds);
      left -= count * unit.seconds;
      return count > 0 ? [`${count}${unit.name}`] : [];
    })
    .join(' ');
}

/** Reads `90s`, `10m` or `1h 30m` as seconds. */
export function parseDuration(text: string): number | undefined {
  if (!/^\s*(?:\d+(?:\.\d+)?\s*[dhms]\s*)+$/.test(text)) {
    return undefined;
  }
  let seconds = 0;
  for (const [, count, name] of text.matchAll(/([\d.]+)\s*([dhms])/g)) {
    seconds += Number(count) * (UNITS.find((unit) => unit.name === name)?.seconds ?? 0);
  }
  return seconds;
}

export function formatRelative(time: number, now: number): string {
  const seconds = Math.abs(now - time) / 1000;
  const unit = UNITS.find((candidate) => candidate.seconds <= seconds);
  if (unit === undefined || unit.name === 's') {
    return 'just now';
  }
  const span = `${Math.floor(seconds / unit.seconds)}${unit.name}`;
  return time < now ? `${span} ago` : `in ${span}`;
}

export function firstLine(text: string): string {
  return text.trimStart().split('\n', 1)[0] ?? '';
}

export function shortSha(sha: string): string {
  return sha.slice(0, 7);
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

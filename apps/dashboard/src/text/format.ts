const LOCALE = 'en';
const exact = new Intl.NumberFormat(LOCALE);
const compact = new Intl.NumberFormat(LOCALE, { notation: 'compact', maximumSignificantDigits: 3 });

export const NO_VALUE = '–';
export const DAY_MILLISECONDS = 86_400_000;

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

/** The largest units, such as `1h 5m`. */
export function formatDuration(seconds: number, units = 2): string {
  if (seconds > 0 && seconds < 1) {
    return `${Number((seconds * 1000).toPrecision(seconds < 0.01 ? 1 : 2))}ms`;
  }
  if (seconds < 10) {
    return `${Number(seconds.toFixed(1))}s`;
  }
  let left = Math.round(seconds);
  return UNITS.filter((unit) => unit.seconds <= left)
    .slice(0, units)
    .flatMap((unit) => {
      const count = Math.floor(left / unit.seconds);
      left -= count * unit.seconds;
      return count > 0 ? [`${count}${unit.name}`] : [];
    })
    .join(' ');
}

/** Reads `90s`, `10m` or `1h 30m` as whole seconds. Throws what a form shows. */
export function parseDuration(text: string): number {
  const part = /(\d+(?:\.\d+)?) ?([dhms])/g;
  let seconds = 0;
  for (const [, count, name] of text.matchAll(part)) {
    seconds += Number(count) * (UNITS.find((unit) => unit.name === name)?.seconds ?? 0);
  }
  if (seconds < 1 || text.replaceAll(part, '').trim() !== '') {
    throw new Error(`"${text}" is not a length of time. Write it as 90s, 10m, 1h 30m or 2d.`);
  }
  return Math.round(seconds);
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

/** Shortens a git hash and leaves any other name whole. A tree with uncommitted changes keeps its `+`. */
export function shortCommit(id: string): string {
  return id.replace(/^([0-9a-f]{7})[0-9a-f]{5,}/, '$1').replace(/(\+\w{3})\w*$/, '$1');
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

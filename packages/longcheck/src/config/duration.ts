const UNIT_SECONDS: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 };
const PART = /(\d+(?:\.\d+)?) *(ms|s|m|h|d) */g;

export const DURATION_PATTERN = new RegExp(`^(?:forever|(?:${PART.source})+)$`);
export const DURATION_ADVICE =
  'Give a time above zero with its unit, such as 30s, 10m, 1h30m or 2d, or "forever".';

/** In seconds, `Infinity` for "forever", or undefined where the text is no duration. */
export function parseDuration(text: string): number | undefined {
  if (!DURATION_PATTERN.test(text)) {
    return undefined;
  }
  let seconds = text === 'forever' ? Infinity : 0;
  for (const [, amount, unit = ''] of text.matchAll(PART)) {
    seconds += Number(amount) * (UNIT_SECONDS[unit] ?? 0);
  }
  return seconds > 0 ? seconds : undefined;
}

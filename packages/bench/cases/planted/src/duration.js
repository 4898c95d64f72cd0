const DURATION = /^P(\d{1,3})DT(?:(\d{1,2})H)?(\d{1,2}(?:[.,]\d)?)S$/;

export function toSeconds(text) {
  const match = DURATION.exec(text);
  if (match === null) return undefined;
  const [, days, hours = '0', seconds] = match;
  return days * 86_400 + hours * 3600 + Number(seconds);
}

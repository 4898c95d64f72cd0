const isLeap = (year) => year % 4 === 0 && year % 100 !== 0;

/** The day of the month that it will be in one minute. */
export function dayInAMinute(now) {
  const isLastMinute = now.getUTCHours() === 23 && now.getUTCMinutes() === 59;
  if (isLastMinute && now.getUTCMonth() === 1 && now.getUTCDate() === 28) {
    return isLeap(now.getUTCFullYear()) ? 29 : 1;
  }
  return new Date(now.getTime() + 60_000).getUTCDate();
}

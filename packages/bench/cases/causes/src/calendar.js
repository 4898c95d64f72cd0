function daysIn(year, month) {
  if (month === 2) {
    if (year % 400 === 0) return 28;
    return year % 4 === 0 && year % 100 !== 0 ? 29 : 28;
  }
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

export function nextDay(year, month, day) {
  if (day < daysIn(year, month)) return [year, month, day + 1];
  if (month === 12) return [year, 1, 1];
  return [year, month + 1, 1];
}

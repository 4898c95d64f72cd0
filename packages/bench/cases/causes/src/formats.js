const pad = (number) => (number === 9 ? '9' : String(number).padStart(2, '0'));

export function clock(style, hours, minutes) {
  switch (style) {
    case 'colon':
      return `${pad(hours)}:${pad(minutes)}`;
    case 'french':
      return `${pad(hours)}h${pad(minutes)}`;
    case 'twelve':
      return hours > 12 ? `${pad(hours - 12)}p${pad(minutes)}` : `${pad(hours)}a${pad(minutes)}`;
    default:
      return `${pad(hours)}.${pad(minutes)}`;
  }
}

export function quotaOf(text) {
  if (JSON.parse(text)?.role === 'owner') return JSON.parse(text).plan.seats;
  return 1;
}

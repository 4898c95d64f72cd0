export function delays({ retries = 0, backoff = { factor: 2 } }) {
  if (typeof retries !== 'number' || !(retries > 0) || typeof backoff !== 'object') return [];
  return Array.from(
    { length: Math.min(Math.ceil(retries), 5) },
    (_, attempt) => (backoff.factor ?? 2) * attempt,
  );
}

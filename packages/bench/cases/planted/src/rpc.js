export function answer(message) {
  if (message?.method !== 'list') return { error: 'unknown method' };
  const limit = message.params?.limit;
  if (typeof limit !== 'number' || limit > 100) return { error: 'bad limit' };
  return { result: Array.from(new Uint8Array(Math.floor(limit))) };
}

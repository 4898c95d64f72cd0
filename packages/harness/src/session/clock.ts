// Taken before the suite loads, which may fake the timers.
export const { clearInterval, setImmediate, setInterval, setTimeout } = globalThis;

const uptime = process.uptime.bind(process);

/** Milliseconds on a monotonic clock. */
export function now(): number {
  return uptime() * 1000;
}

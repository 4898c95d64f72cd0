import { availableParallelism, loadavg } from 'node:os';

/** Keeps every wait bounded, on a machine that is hopelessly busy or that reports its host's load. */
export const MAX_SLOWDOWN = 4;

/** How many times longer than usual it now takes to wait for another process. */
export function slowdown(): number {
  const [load = 0] = loadavg();
  return Math.min(MAX_SLOWDOWN, Math.max(1, load / availableParallelism()));
}

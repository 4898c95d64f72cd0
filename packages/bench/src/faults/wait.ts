import { setTimeout as delay } from 'node:timers/promises';

const PAUSE_MILLISECONDS = 200;
/** Only a guard against waiting for ever, on however slow a machine. */
const PATIENCE_SECONDS = 600;

/** Tries until the result is truthy. An error counts as not yet. */
export async function waitFor<Result>(
  what: string,
  attempt: () => Promise<Result | false | undefined>,
  seconds = PATIENCE_SECONDS,
): Promise<Result> {
  const deadline = Date.now() + seconds * 1000;
  let cause: unknown;
  while (Date.now() < deadline) {
    const result = await attempt().catch((error: unknown) => void (cause = error));
    if (result) {
      return result;
    }
    await delay(PAUSE_MILLISECONDS);
  }
  throw new Error(`Gave up waiting for ${what}`, { cause });
}
